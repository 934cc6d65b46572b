package io.medley.server.routes;

import io.medley.schemas.Durations;
import io.medley.schemas.Key;
import io.medley.server.published.Published;
import io.medley.server.published.SelectionKey;
import io.medley.server.published.SelectionStore;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.topology.view.CatalogRequests.Progress;
import io.medley.topology.view.Mark;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the answer to one write with {@code ?wait=true} until reads show it, or the write
 * itself until reads show all earlier ones.
 */
final class WriteBarrier {
  private static final long POLL_MILLIS = 10;
  private static final int MOST_ROUNDS_OF_CATCHING_UP = 3;

  /** A set that takes longer than this may never come, so it is then asked whether one is owed. */
  private static final long USUAL_WAIT_FOR_SETS_NANOS = 500_000_000;

  private interface Step<T> {
    /** Null while it is not done. */
    @Nullable T attempt() throws IOException;
  }

  private final Call call;
  private final Backend here;
  private final Duration timeout;
  private final boolean written;
  private long deadline;

  /** The group's offsets when a wait for all input last saw them move. */
  private Map<TopicPartition, Long> lastCommitted = Map.of();

  /** With {@code written}, Kafka has the call's own records. */
  WriteBarrier(Call call, Backend here, Duration timeout, boolean written) {
    this.written = written;
    this.call = call;
    this.here = here;
    this.timeout = timeout;
    deadline = System.nanoTime() + timeout.toNanos();
  }

  /**
   * Follows the records from the input topics to the catalogue's owner, and from there to this
   * instance's copy of the shared sets.
   *
   * @param ends where each input partition ended once it had the records
   */
  Progress awaitCatalog(Map<TopicPartition, Long> ends) throws IOException {
    awaitOwner(ends);
    long revision = await("passed on to the catalogue", this::progress).revision();
    Progress settled =
        await(
            "selected from",
            () -> {
              Progress now = progress();
              // A catalogue that has moved counts its revisions anew.
              return now.owed() == 0 && now.served() >= Math.min(revision, now.revision())
                  ? now
                  : null;
            });
    Mark mark = settled.viewMark();
    if (mark != null && !holdsFeedback(ends)) {
      String stage = "copied to every instance";
      await(stage, () -> done(ViewRoute.showsHere(here, call.catalog(), mark)));
      await(stage, () -> done(!ViewRoute.isAnyOtherBehind(call, here, mark)));
    }
    await("published", () -> done(showsSharedSets(settled)));
    return settled;
  }

  /** Waits until the catalogue's owner has taken in all that these input topics hold for it. */
  void awaitEarlierWrites(List<String> topics) throws IOException {
    Map<TopicPartition, Long> takenIn = Map.of();
    // More may come during the wait, but a busy topic must not keep this write waiting for ever.
    for (int round = 0; round < MOST_ROUNDS_OF_CATCHING_UP; round++) {
      Map<TopicPartition, Long> ends = endsOf(topics);
      if (ends.equals(takenIn)) {
        return;
      }
      awaitOwner(ends);
      takenIn = ends;
    }
  }

  /** Where the partitions of these topics end now. */
  Map<TopicPartition, Long> endsOf(List<String> topics) throws IOException {
    return await("read", () -> here.offsets().endsOfTopics(topics));
  }

  /** Takes a lock, which the caller releases. */
  void awaitLock(Lock lock) {
    try {
      if (!lock.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw timedOut("sent");
      }
    } catch (InterruptedException e) {
      throw stopping();
    }
  }

  private void awaitOwner(Map<TopicPartition, Long> ends) throws IOException {
    GroupOffsets offsets = here.offsets();
    await("read", () -> done(offsets.haveReached(ends)));
    List<TopicPartition> routes = new ArrayList<>(List.of(here.catalogs().routeTo(call.catalog())));
    if (holdsFeedback(ends)) {
      awaitRoutes("passed on", here.catalogs().routesToUsers());
      // A visitor's partition passes feedback on to their member's.
      routes.addAll(here.catalogs().routesToUsers());
    }
    awaitRoutes("passed on to the catalogue", routes);
  }

  private boolean holdsFeedback(Map<TopicPartition, Long> ends) {
    List<String> logs = here.settings().topics().logs();
    return ends.keySet().stream().anyMatch(partition -> logs.contains(partition.topic()));
  }

  /** Waits until all that these internal partitions hold has been taken in. */
  private void awaitRoutes(String stage, List<TopicPartition> routes) throws IOException {
    GroupOffsets offsets = here.offsets();
    Map<TopicPartition, Long> sent = await(stage, () -> offsets.endsOf(routes));
    await(stage, () -> done(offsets.haveReached(sent)));
  }

  /**
   * Waits until every partition has taken in all input so far, and what the others made of it. That
   * may be much, so its time runs out only while the service stands still.
   */
  void awaitAllInput() throws IOException {
    awaitWhileMoving(endsOf(here.settings().topics().inputs()));
    for (int hop = 0; hop < 2; hop++) {
      awaitWhileMoving(await("read", () -> here.offsets().endsOf(here.catalogs().allRoutes())));
    }
  }

  private void awaitWhileMoving(Map<TopicPartition, Long> ends) throws IOException {
    await(
        "read",
        () -> {
          Map<TopicPartition, Long> committed = here.offsets().committed();
          if (!committed.equals(lastCommitted)) {
            lastCommitted = committed;
            deadline = System.nanoTime() + timeout.toNanos();
          }
          return done(here.offsets().haveReached(ends));
        });
  }

  /** Waits until the visitor has no set, and the member's lack all that either has met. */
  void awaitMerge(Progress progress, Key visitor, Key member) throws IOException {
    awaitErasure(progress, visitor.name());
    if (!progress.personal().isEmpty()) {
      Set<String> met =
          await(
              "read",
              () ->
                  UserRoutes.itemsIn(
                      call, here, member, event -> event.path("itemWeight").asDouble() != 0));
      awaitPersonalSets(progress, met.isEmpty() ? Map.of() : Map.of(member.name(), met));
    }
  }

  /** Waits until no user has a set of the catalogue. */
  void awaitNoSets() throws IOException {
    await("published", () -> done(!sets().hasPersonalSets(call.catalog())));
  }

  /**
   * Waits until each of these users has their own sets, without the items that they have met. An
   * event that left no trace, because an erasure or a retraction covers it, has nothing to show.
   */
  void awaitPersonalSets(Progress progress, Map<String, Set<String>> metByUser) throws IOException {
    long usualEnd = System.nanoTime() + USUAL_WAIT_FOR_SETS_NANOS;
    Map<String, Set<String>> unshown = new HashMap<>(metByUser);
    await(
        "published",
        () -> {
          unshown.entrySet().removeIf(met -> showsMet(progress, met.getKey(), met.getValue()));
          return done(unshown.isEmpty() || System.nanoTime() - usualEnd > 0);
        });

    for (Map.Entry<String, Set<String>> met : unshown.entrySet()) {
      Key user = new Key(call.catalog(), met.getKey());
      if (!showsMet(progress, user.name(), met.getValue())) {
        Set<String> kept = await("read", () -> UserRoutes.itemsIn(call, here, user, event -> true));
        Set<String> gone =
            met.getValue().stream().filter(kept::contains).collect(Collectors.toSet());
        await("published", () -> done(kept.isEmpty() || showsMet(progress, user.name(), gone)));
      }
    }
  }

  private boolean showsMet(Progress progress, String user, Set<String> ids) {
    return progress.personal().stream()
        .allMatch(
            feed -> {
              boolean repeats = progress.repeats() || progress.repeating().contains(feed);
              return lacks(ownSet(feed, user), repeats ? Set.of() : ids);
            });
  }

  void awaitErasure(Progress progress, String user) throws IOException {
    for (String feed : progress.personal()) {
      await("published", () -> done(ownSet(feed, user) == null));
    }
  }

  private @Nullable Published ownSet(String feed, String user) {
    return sets().get(new SelectionKey(call.catalog(), feed, user));
  }

  private static boolean lacks(@Nullable Published set, Set<String> ids) {
    return set != null && set.members().stream().noneMatch(ids::contains);
  }

  private boolean showsSharedSets(Progress settled) throws IOException {
    Map<String, Long> shown = new HashMap<>();
    sets().shared(call.catalog() + "/", "", (feed, set) -> shown.put(feed, set.version()) == null);
    if (settled.versions().keySet().equals(shown.keySet())) {
      return covers(shown, settled.versions());
    }
    // A feed has been deleted or has no set, or another write has made or deleted one since.
    Set<String> existing = progress().versions().keySet();
    Map<String, Long> wanted = new HashMap<>(settled.versions());
    wanted.keySet().retainAll(existing);
    return existing.containsAll(shown.keySet()) && covers(shown, wanted);
  }

  private static boolean covers(Map<String, Long> shown, Map<String, Long> wanted) {
    return wanted.entrySet().stream()
        .allMatch(feed -> shown.getOrDefault(feed.getKey(), 0L) >= feed.getValue());
  }

  private SelectionStore sets() {
    return here.published().store();
  }

  private Progress progress() throws IOException {
    if (here.catalogs().owns(call.catalog())) {
      return here.catalogs().progress(call.catalog());
    }
    String target = Peers.pathOf(call.catalog()) + "/progress";
    return Call.JSON.treeToValue(
        here.peers().ask(call, here.peers().owner(call), target), Progress.class);
  }

  private static @Nullable Boolean done(boolean holds) {
    return holds ? Boolean.TRUE : null;
  }

  private <T> T await(String stage, Step<T> step) throws IOException {
    String trouble = "";
    while (System.nanoTime() - deadline < 0) {
      try {
        T result = step.attempt();
        if (result != null) {
          return result;
        }
      } catch (Refusal | InvalidStateStoreException | RetriableException passing) {
        trouble = " (" + passing.getMessage() + ")";
      }
      pause();
    }
    throw timedOut(stage + trouble);
  }

  private Refusal timedOut(String stage) {
    return giveUp(
        "after %s (http.wait.timeout) %s not yet been %s"
            .formatted(
                Durations.format(timeout), written ? "it has" : "earlier writes have", stage));
  }

  private Refusal stopping() {
    Thread.currentThread().interrupt();
    return giveUp("the service is stopping");
  }

  /** A 503 asks for the write again, so it is not for one that Kafka has. */
  private Refusal giveUp(String why) {
    return written
        ? new Refusal(504, "wait", "Kafka has the write, and it need not be sent again; but " + why)
        : Refusal.unavailable("nothing was written, because " + why);
  }

  private void pause() {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      throw stopping();
    }
  }
}
