package io.medley.server.routes;

import io.medley.schemas.Durations;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.published.Published;
import io.medley.server.published.SelectionKey;
import io.medley.server.published.SelectionStore;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.topology.view.CatalogRequests.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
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

  private interface Step<T> {
    /** Null while it is not done. */
    @Nullable T attempt() throws IOException;
  }

  private final Call call;
  private final Backend here;
  private final Duration timeout;
  private final long deadline;
  private final boolean written;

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
    GroupOffsets offsets = here.offsets();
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
    if (settled.split()) {
      Map<TopicPartition, Long> copied =
          await("copied", () -> offsets.endsOf(here.catalogs().split().routesToUsers()));
      await("copied", () -> done(offsets.haveReached(copied)));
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
    Map<TopicPartition, Long> routed =
        await("read", () -> offsets.endsOf(List.of(here.catalogs().routeTo(call.catalog()))));
    await("passed on to the catalogue", () -> done(offsets.haveReached(routed)));
  }

  /** Waits until each of these users has their own sets, without the items that they have met. */
  void awaitPersonalSets(Progress progress, Map<String, Set<String>> metByUser) throws IOException {
    for (String feed : progress.personal()) {
      for (Map.Entry<String, Set<String>> met : metByUser.entrySet()) {
        Set<String> gone = progress.repeats() ? Set.of() : met.getValue();
        await("published", () -> done(lacks(ownSet(feed, met.getKey()), gone)));
      }
    }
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
    return set != null
        && RecordJson.read(set.json(), Selection.class).getItems().stream()
            .noneMatch(item -> ids.contains(item.getId()));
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
    String target = "/api/catalogs/" + Peers.escape(call.catalog()) + "/progress";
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
