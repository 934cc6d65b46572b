package io.medley.topology.split;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Snapshot;
import io.medley.topology.plan.Batches;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Alarm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The start of the catalogue's audience, which the owner sends to the shards so that all of them
 * judge their items alike. A shard only shortlists, so it needs less than the whole audience.
 */
@Internal
public final class SharedSample {
  public static final int MOST_ITEMS = 4_096;

  private static final long MILLIS_BETWEEN_UPDATES = 2_000;

  private final int size;
  private final Map<String, float[]> sent = new HashMap<>();
  private int catalogSize;
  private long sentRevision = -1;
  private long nextAt;

  SharedSample(int audienceLimit) {
    size = Math.min(audienceLimit, MOST_ITEMS);
  }

  /** Sends what has changed, if it is time to, and returns when to be called again. */
  long advance(OfferedItems offered, int items, Consumer<ToShard> send, long now) {
    if (offered.revision() == sentRevision) {
      return Alarm.NEVER;
    } else if (now < nextAt) {
      return nextAt;
    }
    sentRevision = offered.revision();
    nextAt = now + MILLIS_BETWEEN_UPDATES;
    Snapshot snapshot = offered.inMemory().snapshot();
    Set<String> ids = Set.copyOf(snapshot.sampleIds(size));
    Map<String, float @Nullable []> changes = new HashMap<>();
    sent.keySet().stream().filter(id -> !ids.contains(id)).forEach(id -> changes.put(id, null));
    sent.keySet().retainAll(ids);
    for (String id : ids) {
      float[] features = Objects.requireNonNull(snapshot.get(id)).features();
      if (!Arrays.equals(sent.put(id, features), features)) {
        changes.put(id, features);
      }
    }
    if (!changes.isEmpty() || items != catalogSize) {
      catalogSize = items;
      send(changes, send);
    }
    return Alarm.NEVER;
  }

  /** Sends all of it, to a shard that has none. */
  void sendAll(Consumer<ToShard> send) {
    if (!sent.isEmpty()) {
      send(new HashMap<>(sent), send);
    }
  }

  private void send(Map<String, float @Nullable []> vectors, Consumer<ToShard> send) {
    Batches<ToShard.SampleVector> batches =
        new Batches<>(some -> send.accept(new ToShard.SampleChanges(catalogSize, some, true)));
    // CBOR puts a byte before each number.
    vectors.forEach(
        (id, features) ->
            batches.add(
                new ToShard.SampleVector(id, features),
                id,
                features == null ? 0 : (1 + Float.BYTES) * features.length));
    batches.flush();
    send.accept(new ToShard.SampleChanges(catalogSize, List.of(), false));
  }
}
