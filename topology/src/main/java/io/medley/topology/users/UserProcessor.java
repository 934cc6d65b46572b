package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.ErasurePage;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.Plan;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.InputTurn;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.store.StoreWalk;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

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
  private final SharedByPartitions instance;
  private final Map<String, CatalogFeedback> feedback = new HashMap<>();

  /** The catalogues that have personal feeds. */
  private final Map<String, PersonalCatalog> personal = new HashMap<>();

  private boolean running;

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], RoutedValue> context;

  @SuppressWarnings("NullAway.Init")
  private UserContext partition;

  @SuppressWarnings("NullAway.Init")
  private Alarm alarm;

  @SuppressWarnings("NullAway.Init")
  private UserChanges changes;

  public UserProcessor(
      TopologySettings settings,
      RecordCodecs codecs,
      SolverPool pool,
      SharedByPartitions instance,
      Consumer<Duration> onSolved) {
    this.instance = instance;
    this.settings = settings;
    this.codecs = codecs;
    this.pool = pool;
    this.onSolved = onSolved;
  }

  @Override
  public void init(ProcessorContext<byte[], RoutedValue> newContext) {
    close();
    context = newContext;
    partition = new UserContext(context, settings, codecs, pool, instance, onSolved);
    partition.plans.forEach(
        (catalog, plan) -> instance.plans().learn(catalog, Plan.fromBytes(plan)));
    partition.histories.catalogs().forEach(this::feedbackOf);
    partition.feeds.forEach(
        (key, feed) -> personalOf(Key.parse(key).catalog()).restoreFeed(Key.parse(key), feed));
    changes =
        new UserChanges(partition, new Effects(), new UserImpressions(partition, personal::get));
    instance.histories().started(partition.number, partition.histories);
    running = true;
    alarm = new Alarm(context, settings.nanoClock(), this::advance);
    alarm.ringBy(0, 0);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    InputTurn.here().tookRecord();
    Key key = Key.fromBytes(record.key());
    UserUpdate update = UserUpdate.fromBytes(record.value());
    String catalog = key.catalog();
    byte[] body = update.body();
    long now = context.currentSystemTimeMs();
    switch (update.kind()) {
      case FEEDBACK ->
          changes.take(
              key, FeedbackUpdate.fromBytes(body, record.timestamp()), record.timestamp(), now);
      case FEED -> personalOf(catalog).changeFeed(key, update);
      case VIEW_CHANGED ->
          ifPersonal(catalog, feeds -> feeds.expect(Objects.requireNonNull(update.mark())));
      case SETTINGS -> changeSettings(catalog, update);
      case RATING_SCALE -> {
        partition.rules.putScale(catalog, body);
        feedbackOf(catalog).afterChangeOfRules();
      }
      case PLAN -> takePlan(catalog, Objects.requireNonNull(body));
      case HISTORIES_WANTED ->
          feedbackOf(catalog)
              .sendHistories(ByteBuffer.wrap(Objects.requireNonNull(body)).getLong());
      case ERASURES ->
          partition.erasureTables.inherit(
              catalog, MessageFormat.read(Objects.requireNonNull(body), ErasurePage.class));
      case DROP -> changes.drop(catalog, now);
      default -> {
        // A part of an earlier release's copy. The view holds the same.
      }
    }
    alarm.ringBy(now + Alarm.TICK_MILLIS, now);
  }

  @Override
  public void close() {
    if (running) {
      instance.histories().stopped(partition.number, partition.histories);
      running = false;
    }
    personal.values().forEach(PersonalCatalog::stop);
    personal.clear();
    feedback.clear();
  }

  private void changeSettings(String catalog, UserUpdate update) {
    if (partition.rules.putSettings(catalog, update.body())) {
      feedbackOf(catalog).afterChangeOfRules();
      ifPersonal(catalog, feeds -> feeds.changeRules(update.mark()));
    }
    changes.followSettings(catalog);
  }

  private void takePlan(String catalog, byte[] plan) {
    feedbackOf(catalog).countForShards();
    partition.plans.put(catalog, plan);
    instance.plans().learn(catalog, Plan.fromBytes(plan));
  }

  private void advance(long now) {
    boolean tidying =
        partition.withdrawn.moveSome()
            || partition.formerCopies.stream().anyMatch(StoreWalk::deleteSome);
    long next = Math.min(changes.advance(now), tidying ? now + Alarm.TICK_MILLIS : Alarm.NEVER);
    for (CatalogFeedback ofCatalog : feedback.values()) {
      next = Math.min(next, ofCatalog.advance(now));
    }
    for (Iterator<PersonalCatalog> all = personal.values().iterator(); all.hasNext(); ) {
      PersonalCatalog catalog = all.next();
      next = Math.min(next, catalog.advance(now));
      if (!catalog.hasFeeds()) {
        catalog.delete();
        all.remove();
      }
    }
    pool.dispatch();
    alarm.ringBy(next, now);
  }

  private void ifPersonal(String catalog, Consumer<PersonalCatalog> action) {
    PersonalCatalog feeds = personal.get(catalog);
    if (feeds != null) {
      action.accept(feeds);
    }
  }

  private PersonalCatalog personalOf(String catalog) {
    return personal.computeIfAbsent(catalog, name -> new PersonalCatalog(name, partition));
  }

  private CatalogFeedback feedbackOf(String catalog) {
    return feedback.computeIfAbsent(catalog, name -> new CatalogFeedback(name, partition));
  }

  private final class Effects implements UserChanges.Effects {
    @Override
    public void add(Key user, byte[] reaction) {
      keepName(user);
      if (feedbackOf(user.catalog()).add(user, Histories.fromBytes(reaction))) {
        ifPersonal(user.catalog(), feeds -> feeds.heardFrom(user.name()));
      }
    }

    @Override
    public void interleave(Key user, List<Reaction> reactions) {
      keepName(user);
      feedbackOf(user.catalog()).interleave(user, reactions);
      ifPersonal(user.catalog(), feeds -> feeds.heardFrom(user.name()));
    }

    @Override
    public void remove(Key user) {
      partition.names.mark(user.toString(), false);
      feedbackOf(user.catalog()).erase(user);
      partition.timelines.forget(user);
      ifPersonal(user.catalog(), feeds -> feeds.erase(user.name()));
    }

    private void keepName(Key user) {
      if (partition.histories.get(user).isEmpty()) {
        partition.names.mark(user.toString(), true);
      }
    }
  }
}
