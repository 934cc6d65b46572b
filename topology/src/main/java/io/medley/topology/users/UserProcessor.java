package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.schedule.Trigger;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Owns the users of one partition: their histories and their sets. Streams may close and restart
 * this same object, so {@link #init} rebuilds everything in memory from the store.
 */
@Internal
public final class UserProcessor implements Processor<byte[], byte[], byte[], RoutedValue> {
  private final TopologySettings settings;
  private final RecordCodecs codecs;
  private final SolverPool pool;
  private final Consumer<Duration> onSolved;
  private final Map<String, CatalogCopy> copies = new HashMap<>();

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], RoutedValue> context;

  @SuppressWarnings("NullAway.Init")
  private UserContext partition;

  @SuppressWarnings("NullAway.Init")
  private Alarm alarm;

  public UserProcessor(
      TopologySettings settings,
      RecordCodecs codecs,
      SolverPool pool,
      Consumer<Duration> onSolved) {
    this.settings = settings;
    this.codecs = codecs;
    this.pool = pool;
    this.onSolved = onSolved;
  }

  @Override
  public void init(ProcessorContext<byte[], RoutedValue> newContext) {
    close();
    context = newContext;
    partition = new UserContext(context, settings, codecs, pool, onSolved);
    partition.items.forEach((key, item) -> copy(Key.parse(key)).restoreItem(Key.parse(key), item));
    partition.feeds.forEach((key, feed) -> copy(Key.parse(key)).restoreFeed(Key.parse(key), feed));
    copies.values().forEach(CatalogCopy::afterRestore);
    alarm = new Alarm(context, this::advance);
    alarm.ringBy(0, 0);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Key key = Key.fromBytes(record.key());
    UserUpdate update = UserUpdate.fromBytes(record.value());
    byte[] body = update.body();
    switch (update.kind()) {
      case FEEDBACK -> {
        if (body == null) {
          erase(key);
        } else {
          remember(key, body);
        }
      }
      case ITEM -> copy(key).changeItem(key, body, Trigger.ITEM_DELETED);
      case EXPIRED_ITEM -> copy(key).changeItem(key, null, Trigger.ITEM_EXPIRED);
      case FEED -> copy(key).changeFeed(key, body);
      case MODEL_PART -> copy(key).takeModelPart(Objects.requireNonNull(body));
      case END_OF_COPY -> copy(key).clear();
      case NEIGHBOURS ->
          PairFormats.unpack(Objects.requireNonNull(body)).forEach(copy(key)::takeNeighbours);
      case SETTINGS -> changeSettings(key.catalog(), body);
    }
    if (copies.containsKey(key.catalog())) {
      long now = context.currentSystemTimeMs();
      alarm.ringBy(now + Alarm.TICK_MILLIS, now);
    }
  }

  @Override
  public void close() {
    copies.values().forEach(CatalogCopy::stop);
    copies.clear();
  }

  private void remember(Key user, byte[] reaction) {
    if (partition.histories.get(user).isEmpty()) {
      partition.names.mark(user.toString(), true);
    }
    CatalogCopy copy = copies.get(user.catalog());
    FeedbackRules rules = partition.rulesOf(user.catalog());
    if (partition.histories.add(user, Histories.fromBytes(reaction), rules) != null
        && copy != null) {
      copy.heardFrom(user.name());
    }
  }

  private void changeSettings(String catalog, byte @Nullable [] stored) {
    CatalogCopy copy = copies.get(catalog);
    partition.putSettings(catalog, stored);
    if (copy != null) {
      copy.follow(partition.rulesOf(catalog));
    }
  }

  private void erase(Key user) {
    partition.histories.erase(user);
    partition.names.mark(user.toString(), false);
    CatalogCopy copy = copies.get(user.catalog());
    if (copy != null) {
      copy.erase(user.name());
    }
  }

  private void advance(long now) {
    long next = Alarm.NEVER;
    for (CatalogCopy copy : copies.values()) {
      next = Math.min(next, copy.advance(now));
    }
    copies.values().removeIf(CatalogCopy::isEmpty);
    pool.dispatch();
    alarm.ringBy(next, now);
  }

  private CatalogCopy copy(Key key) {
    return copies.computeIfAbsent(key.catalog(), name -> new CatalogCopy(name, partition));
  }
}
