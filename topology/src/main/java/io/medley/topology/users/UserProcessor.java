package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.Plan;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.InputTurn;
import io.medley.topology.schedule.SolverPool;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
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
  private final SharedCopies sharedCopies;
  private final Map<String, CatalogCopy> copies = new HashMap<>();
  private final Map<String, SplitFeedback> split = new HashMap<>();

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
      SharedCopies sharedCopies,
      Consumer<Duration> onSolved) {
    this.sharedCopies = sharedCopies;
    this.settings = settings;
    this.codecs = codecs;
    this.pool = pool;
    this.onSolved = onSolved;
  }

  @Override
  public void init(ProcessorContext<byte[], RoutedValue> newContext) {
    close();
    context = newContext;
    partition = new UserContext(context, settings, codecs, pool, sharedCopies, onSolved);
    partition.plans.forEach((catalog, plan) -> follow(catalog, Plan.fromBytes(plan)));
    partition.items.parts().forEach(this::copy);
    partition.feeds.forEach(
        (key, feed) -> copy(Key.parse(key).catalog()).restoreFeed(Key.parse(key), feed));
    copies.values().forEach(CatalogCopy::afterRestore);
    alarm = new Alarm(context, this::advance);
    alarm.ringBy(0, 0);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    InputTurn.here().tookRecord();
    Key key = Key.fromBytes(record.key());
    UserUpdate update = UserUpdate.fromBytes(record.value());
    String catalog = key.catalog();
    byte[] body = update.body();
    switch (update.kind()) {
      case FEEDBACK ->
          takeFeedback(key, FeedbackUpdate.fromBytes(body, record.timestamp()), record.timestamp());
      case ITEM, EXPIRED_ITEM -> copy(catalog).changeItem(key.name(), update);
      case FEED -> copy(catalog).changeFeed(key, body);
      case MODEL_PART -> copy(catalog).takeModelPart(update);
      case END_OF_COPY -> copy(catalog).clear(update.position());
      case NEIGHBOURS -> copy(catalog).takeNeighbours(update);
      case SETTINGS -> changeSettings(catalog, update);
      case PLAN -> takePlan(catalog, Objects.requireNonNull(body));
      case HISTORIES_WANTED ->
          Objects.requireNonNull(split.get(catalog)).sendHistories(Objects.requireNonNull(body));
    }
    if (copies.containsKey(catalog) || split.containsKey(catalog)) {
      long now = context.currentSystemTimeMs();
      alarm.ringBy(now + Alarm.TICK_MILLIS, now);
    }
  }

  @Override
  public void close() {
    copies.values().forEach(CatalogCopy::stop);
    copies.clear();
    split.clear();
  }

  private void takeFeedback(Key user, FeedbackUpdate update, long readAt) {
    boolean refusal = update.kind() == FeedbackUpdate.Kind.REFUSAL;
    if (refusal) {
      partition.refused.add(user, update.body(), readAt);
    }
    if (update.kind() == FeedbackUpdate.Kind.ERASURE
        || (refusal && partition.erasures.covers(user, update.asOf()))) {
      partition.refused.erase(user);
    }
    if (partition.erasures.admit(user, update)) {
      changeHistory(user, update.reaction());
    }
  }

  /** Null erases the user. */
  private void changeHistory(Key user, byte @Nullable [] reaction) {
    if (reaction == null || partition.histories.get(user).isEmpty()) {
      partition.names.mark(user.toString(), reaction != null);
    }
    boolean changed = store(user, reaction);
    CatalogCopy copy = copies.get(user.catalog());
    if (copy != null && reaction == null) {
      copy.erase(user.name());
    } else if (copy != null && changed) {
      copy.heardFrom(user.name());
    }
  }

  /** Returns whether that may have changed the user's history. */
  private boolean store(Key user, byte @Nullable [] reaction) {
    SplitFeedback feedback = split.get(user.catalog());
    if (feedback != null) {
      return feedback.take(user, reaction);
    } else if (reaction == null) {
      partition.histories.erase(user);
      return true;
    }
    FeedbackRules rules = partition.rulesOf(user.catalog());
    return partition.histories.add(user, Histories.fromBytes(reaction), rules) != null;
  }

  private void changeSettings(String catalog, UserUpdate update) {
    FeedbackRules before = partition.rulesOf(catalog);
    partition.putSettings(catalog, update.body());
    CatalogCopy copy = copies.get(catalog);
    if (copy != null && !before.equals(partition.rulesOf(catalog))) {
      copy.changeRules(partition.rulesOf(catalog), update.position());
    }
  }

  private void takePlan(String catalog, byte[] plan) {
    if (!split.containsKey(catalog)) {
      copy(catalog).forgetNeighbours();
    }
    partition.plans.put(catalog, plan);
    follow(catalog, Plan.fromBytes(plan));
  }

  private void follow(String catalog, Plan plan) {
    sharedCopies.plans.learn(catalog, plan);
    split
        .computeIfAbsent(catalog, unused -> new SplitFeedback(catalog, plan, partition))
        .follow(plan);
    if (plan.copy().stage() == Plan.Stage.WHOLE) {
      // Even one without items answers requests.
      copy(catalog);
    }
  }

  private void advance(long now) {
    long next = partition.withdrawn.moveSome() ? now + Alarm.TICK_MILLIS : Alarm.NEVER;
    for (SplitFeedback feedback : split.values()) {
      next = Math.min(next, feedback.advance(now));
    }
    for (String catalog : List.copyOf(copies.keySet())) {
      CatalogCopy copy = copy(catalog);
      SplitFeedback feedback = split.get(catalog);
      next = Math.min(next, copy.advance(feedback == null ? null : feedback.plan(), now));
      if (copy.isEmpty()) {
        copy.stop();
        copies.remove(catalog);
      }
    }
    pool.dispatch();
    alarm.ringBy(next, now);
  }

  private CatalogCopy copy(String catalog) {
    return copies.computeIfAbsent(catalog, name -> new CatalogCopy(name, partition));
  }
}
