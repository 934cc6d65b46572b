package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.plan.KnownPlans;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.SharedByPartitions;
import io.medley.topology.users.UserContext;
import io.medley.topology.users.UserProcessor;
import io.medley.topology.view.Mark;
import io.medley.topology.view.ViewKey;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A partition of users, stopped between any two records and started again on its store alone. */
class PersonalRestoreTest {
  /** More users than a feed keeps in memory, whether active or waiting. */
  private static final int CROWD = 4_500;

  @AutoClose private final Rig rig = new Rig(Map.of());
  private volatile Runnable afterEachUser = () -> {};
  private final ViewsTopic view = new ViewsTopic(rig, this::announce);
  private final SharedByPartitions instance =
      new SharedByPartitions(view.views, new LocalHistories(shard -> false), new KnownPlans());
  private long feedsSent;
  private final UserProcessor processor =
      new UserProcessor(rig.settings, rig.codecs, rig.pool, instance, took -> afterEachUser.run());
  private MockProcessorContext<byte[], RoutedValue> context;
  private long now = 1_000;

  /** Only the model knows that a goes with c and e, and b with d and f. */
  @BeforeEach
  void publishOnce() {
    restart(Map.of());
    view.stage(ViewKey.Kind.BEGUN, true);
    List.of("a", "b", "c", "d", "e", "f").forEach(id -> view.item(id, "{}"));
    History odd = likes("a", "c", "e");
    History even = likes("b", "d", "f");
    Interactions pairs =
        Interactions.of(Map.of("1", odd, "2", odd, "3", even, "4", even, "5", likes("b", "d")));
    view.learn(pairs);
    view.stage(ViewKey.Kind.WHOLE, true);
    feed("{'personal':true,'size':1}");
    like("ann", "b");
    assertThat(settle()).containsExactly("1 feedback [d]");
  }

  @Test
  void aRestartRepublishesNothingAndKeepsTheHistoryAndTheModel() {
    restart(contents());
    assertThat(settle()).isEmpty();

    like("ann", "d");
    assertThat(settle()).containsExactly("2 feedback [f]");
  }

  @Test
  void feedbackThatWasNotAnsweredIsAnsweredAfterARestart() {
    like("ann", "d");
    restart(contents());

    assertThat(settle()).containsExactly("2 restore [f]");
  }

  @Test
  void aSetThatHadLostAMemberIsRepairedAfterARestart() {
    view.item("d", null);
    view.startAnotherInstance(view.end());
    restart(contents());

    assertThat(settle()).containsExactly("2 item-deleted [f]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"{'title':'New'}|d", "{'url':'/new'}|d", "{'labels':['New']}|d", "{'cost':2}|f"})
  void aSetWhoseMemberHadChangedIsRepairedAfterARestart(String item, String expected) {
    addItemsThatNobodyChooses();
    feed("{'personal':true,'size':1,'budget':1}");
    int version = 1 + settle().size();
    view.item("d", item);

    restart(contents());

    assertThat(settle()).containsExactly((version + 1) + " item-changed [" + expected + "]");
  }

  @Test
  void aSetOwedForAnItemThatCameLateIsMadeAfterARestart() {
    addItemsThatNobodyChooses();
    view.item("a", null);
    feed("{'personal':true,'size':1}");
    like("bob", "a");
    settle();
    view.item("a", "{}");
    tick();
    Rig.await(() -> rig.pool.runningCount() == 0);
    AtomicInteger solved = new AtomicInteger();
    afterEachUser = solved::incrementAndGet;

    restart(contents());
    settle();

    assertThat(solved).hasValue(1);
  }

  @Test
  void aSweepOwedForALargeChangeIsMadeAfterARestart() {
    view.item("z", "{}");
    tick();
    AtomicInteger solved = new AtomicInteger();
    afterEachUser = solved::incrementAndGet;

    restart(contents());
    settle();

    assertThat(solved).hasValue(1);
  }

  @Test
  void aSweepOwedForAModelThatWasStillLoadingIsMadeAfterARestart() {
    Interactions other = Interactions.of(Map.of("1", likes("b", "c")));
    view.learn(other);
    AtomicInteger solved = new AtomicInteger();
    afterEachUser = solved::incrementAndGet;

    restart(contents());
    settle();
    now += 1_000;
    settle();

    assertThat(solved).hasValue(1);
  }

  @Test
  void aSetHeldBackByMaxChangesGoesOnAfterARestart() {
    feed("{'personal':true,'size':2,'diversity':0,'exclude':['d','f']}");
    settle();
    feed("{'personal':true,'size':2,'diversity':0,'maxChanges':1}");
    assertThat(settle()).singleElement().asString().doesNotContainPattern("d, f|f, d");

    restart(contents());

    assertThat(settle()).singleElement().asString().matches(". restore .(d, f|f, d).");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyTheUserWhoseSelectionHangsOrCrashesLosesTheirSet(boolean hangs) {
    like("bob", "a");
    like("cy", "a");
    settle();
    AtomicInteger solved = new AtomicInteger();
    afterEachUser =
        () -> {
          if (solved.incrementAndGet() == 2) {
            if (!hangs) {
              throw new OutOfMemoryError("planted");
            }
            rig.poolNanos.addAndGet(Duration.ofMinutes(11).toNanos());
            while (!Thread.currentThread().isInterrupted()) {
              LockSupport.park();
            }
          }
        };
    like("ann", "d");
    like("bob", "c");
    like("cy", "c");

    Map<String, Boolean> hasSet = new HashMap<>();
    Rig.await(
        () -> {
          tick();
          published()
              .forEach(
                  out -> hasSet.put(Key.fromBytes(out.key()).name(), out.value().value() != null));
          return solved.get() >= 3 && hasSet.size() == 3;
        });

    assertThat(hasSet).isEqualTo(Map.of("me/ann", true, "me/bob", false, "me/cy", true));
  }

  @Test
  void aChangeToTheFeedAndItsDeletionAreFinishedAfterARestart() {
    feed("{'personal':true,'size':1,'exclude':['d']}");
    restart(contents());
    assertThat(settle()).containsExactly("2 restore [f]");

    send("me", UserUpdate.Kind.FEED, null);
    view.stage(ViewKey.Kind.BEGUN, false);
    restart(contents());
    assertThat(settle()).containsExactly("null");
    assertThat(contents().keySet())
        .noneMatch(key -> key.matches("(feed|cursor|owed|holders|repairs)/.*"));
  }

  @Test
  void aMemberThatLeftDuringAMoveIsFoundOnTheNewInstanceEvenIfItsViewIsLate() {
    addItemsThatNobodyChooses();
    feed("{'personal':true,'size':1,'budget':1}");
    int version = 1 + settle().size();
    view.isRead = false;
    int beforeTheDeletion = view.end();
    view.item("d", null);
    view.startAnotherInstance(beforeTheDeletion);
    restart(contents());
    assertThat(settle()).isEmpty();

    view.readToEnd();

    assertThat(settle()).containsExactly((version + 1) + " item-deleted [f]");
  }

  @Test
  void noSetIsChosenFromAViewThatIsBehindTheSetsThatWerePublished() {
    int beforeTheDeletion = view.end();
    view.item("d", null);
    assertThat(settle()).singleElement().asString().endsWith("[f]");
    view.startAnotherInstance(beforeTheDeletion);
    restart(contents());

    like("bob", "b");
    assertThat(settle()).isEmpty();

    view.readToEnd();
    assertThat(settle()).containsExactly("1 feedback [f]");
  }

  @Test
  void whatWasWrittenBeforeTheViewBeganAnewDoesNotCount() {
    view.stage(ViewKey.Kind.BEGUN, true);
    view.item("b", "{}");
    view.item("c", "{}");
    assertThat(settle()).isEmpty();

    view.stage(ViewKey.Kind.WHOLE, true);

    assertThat(settle()).containsExactly("2 item-changed [c]");
  }

  @Test
  void anAbortedTransactionLeavesNoTraceInMemory() {
    Map<String, byte[]> committed = contents();
    like("ann", "f");
    feed("{'personal':true,'size':1,'exclude':['d']}");
    assertThat(settle()).hasSize(1);

    restart(committed);
    like("ann", "d");

    assertThat(settle()).containsExactly("2 feedback [f]");
  }

  @Test
  void aModelThatHasArrivedInPartDoesNotReplaceTheLast() {
    StoredModel sender = new StoredModel(new PrefixedStore(store(), "model/"));
    StoredModel receiver = new StoredModel(new PrefixedStore(store(), "model/"));
    byte[] first = "1".repeat(200_000).getBytes(UTF_8);
    byte[] second = "2".repeat(300_000).getBytes(UTF_8);
    sender.write(first).forEach(receiver::accept);
    List<byte[]> parts = sender.write(second);

    assertThat(receiver.accept(parts.get(0)) || receiver.accept(parts.get(1))).isFalse();
    assertThat(receiver.bytes()).isEqualTo(first);
    assertThat(receiver.accept(parts.get(2))).isTrue();
    assertThat(receiver.bytes()).isEqualTo(second);
  }

  @Test
  void theStoreOfTheFirstReleaseOpens() throws IOException {
    Map<String, byte[]> fixture = new TreeMap<>();
    try (InputStream in = getClass().getResourceAsStream("users-format-1.txt")) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .forEach(
              line -> fixture.put(line.split("=")[0], HexFormat.of().parseHex(line.split("=")[1])));
    }

    // In it, ann has liked b and is owed a set for liking d; bob was erased after one set.
    restart(fixture);
    // Cy's set comes from the sweep that lists who shows each item.
    assertThat(settle()).containsExactly("2 restore [f]", "2 restore [b]");
    assertThat(keysUnder("holders/")).hasSize(2);
    like("bob", "a");
    like("bob", "c");
    assertThat(settle()).containsExactly("2 feedback [e]");
    assertThat(
            new UserContext(context, rig.settings, rig.codecs, rig.pool, instance, took -> {})
                .histories
                .get(new Key("films", "cy"))
                .reactions())
        .containsExactly(
            new Reaction("p", Reaction.Kind.VIEW, 0, 1),
            new Reaction("q", Reaction.Kind.LIKE, 0, 2),
            new Reaction("r", Reaction.Kind.DISLIKE, 0, 3),
            new Reaction("s", Reaction.Kind.RATING, 4.5, 4));
  }

  @Test
  @Tag("long")
  void aFloodOfVisitorsIsServedWithOrWithoutARestart() {
    visit(0, CROWD);
    assertThat(settleAll()).hasSize(CROWD).containsOnly("1 feedback [d]");

    visit(CROWD, 2 * CROWD);
    restart(contents());
    assertThat(settleAll()).hasSize(CROWD).containsOnly("1 restore [d]");
    assertThat(keysUnder("owed/")).isEmpty();
  }

  @Test
  void aDeletedMemberLeavesActiveUsersSetsFirstAndAllOthersDespiteARestart() {
    addItemsThatNobodyChooses();
    // The sweep for those items must be over, or it would take idle users in between.
    settle();
    now += 10_000;
    settle();
    visit(0, CROWD);
    settleAll();

    view.item("d", null);
    Rig.await(() -> ticked().size() >= 500);
    assertThat(ticked())
        .allMatch(user -> Integer.parseInt(user.substring("me/v".length())) >= CROWD - 2_000);
    int early = ticked().size();
    restart(contents());
    List<String> late = settleAll();

    assertThat(late).containsOnly("2 restore [f]").hasSizeGreaterThanOrEqualTo(CROWD - early - 128);
    assertThat(keysUnder("holders/").stream().map(key -> key.split("/")[3]).distinct()).hasSize(1);
    assertThat(keysUnder("repairs/")).isEmpty();
  }

  @Test
  @Tag("long")
  void aSweepReachesIdleUsersAndADeletedFeedLeavesNothingOfThem() {
    visit(0, CROWD);
    settleAll();
    feed("{'personal':true,'size':1,'exclude':['d']}");
    assertThat(settleAll()).hasSize(CROWD + 1).containsOnly("2 feed [f]");

    visit(CROWD, 2 * CROWD);
    send("me", UserUpdate.Kind.FEED, null);

    Rig.await(() -> ticked().size() > CROWD && keysUnder("feed/").isEmpty());
    assertThat(settle()).hasSize(CROWD + 1).containsOnly("null");
    assertThat(contents().keySet()).noneMatch(key -> key.matches("(feed|owed|holders)/.*"));
  }

  private void visit(int from, int to) {
    IntStream.range(from, to).forEach(visitor -> like("v" + visitor, "b"));
  }

  /** After one more tick, the keys of all that has been published since the last settling. */
  private List<String> ticked() {
    tick();
    return published().map(out -> Key.fromBytes(out.key()).name()).toList();
  }

  private List<String> settleAll() {
    List<String> all = new ArrayList<>();
    for (List<String> more = settle(); !more.isEmpty(); more = settle()) {
      all.addAll(more);
    }
    return all;
  }

  private List<String> keysUnder(String prefix) {
    return contents().keySet().stream().filter(key -> key.startsWith(prefix)).toList();
  }

  private void restart(Map<String, byte[]> contents) {
    processor.close();
    context = new MockProcessorContext<>();
    context.setCurrentSystemTimeMs(now);
    KeyValueStore<String, byte[]> store = store();
    contents.forEach(store::put);
    context.addStateStore(store);
    processor.init(context);
  }

  private static KeyValueStore<String, byte[]> store() {
    return Rig.storeInMemory(UserContext.STORE);
  }

  private Map<String, byte[]> contents() {
    Map<String, byte[]> contents = new TreeMap<>();
    KeyValueStore<String, byte[]> store = context.getStateStore(UserContext.STORE);
    try (var entries = store.all()) {
      entries.forEachRemaining(entry -> contents.put(entry.key, entry.value));
    }
    return contents;
  }

  private static History likes(String... ids) {
    return History.of(
        Stream.of(ids).map(id -> new Reaction(id, Reaction.Kind.LIKE, 0, 0)).toList(), 9);
  }

  private void like(String user, String item) {
    send(user, UserUpdate.Kind.FEEDBACK, Histories.toBytes(likes(item).reactions().get(0)));
  }

  private void feed(String json) {
    byte[] value = Rig.json(json);
    InputRecord origin =
        new InputRecord(
            "input", 0, feedsSent++, new Key("films", "me").toBytes(), value, List.of());
    byte[] stored = StoredFormat.FEED.write(RecordJson.read(value, Feed.class));
    send(
        "me",
        UserUpdate.Kind.FEED,
        new CheckedRecord(CheckedRecord.Kind.FEED, origin, stored).toBytes());
  }

  private void send(String name, UserUpdate.Kind kind, byte[] body) {
    byte[] key = new Key("films", name).toBytes();
    processor.process(new Record<>(key, new UserUpdate(kind, body).toBytes(), now));
  }

  private void announce(Mark mark) {
    byte[] notice = new UserUpdate(UserUpdate.Kind.VIEW_CHANGED, null, mark).toBytes();
    processor.process(new Record<>(new Key("films", "*").toBytes(), notice, now));
  }

  /** The sets and nulls, without the messages for the catalogue's owner. */
  private Stream<Record<? extends byte[], ? extends RoutedValue>> published() {
    return context.forwarded().stream()
        .<Record<? extends byte[], ? extends RoutedValue>>map(out -> out.record())
        .filter(out -> out.value().route() == RoutedValue.Route.ONWARD);
  }

  /** Enough of them that a change to one item is too slight for a sweep. */
  private void addItemsThatNobodyChooses() {
    for (int i = 0; i < 40; i++) {
      view.item("filler" + i, "{'cost':9}");
    }
  }

  private void tick() {
    now += Alarm.TICK_MILLIS;
    context.setCurrentSystemTimeMs(now);
    context.scheduledPunctuators().stream()
        .filter(alarm -> !alarm.cancelled())
        .toList()
        .forEach(alarm -> alarm.getPunctuator().punctuate(now));
  }

  private List<String> settle() {
    Rig.await(rig.codecs::canWrite);
    for (int tick = 0; tick < 5; tick++) {
      Rig.await(() -> rig.pool.runningCount() == 0);
      tick();
    }
    List<String> lines =
        Rig.describe(published().map(out -> Rig.selection(out.value().value())).toList());
    context.resetForwards();
    return lines;
  }
}
