package io.medley.topology.embedding;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.topology.embedding.EmbedderPool.Job;
import io.medley.topology.embedding.EmbedderPool.Result;
import io.medley.topology.embedding.StoredVectors.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The items of one catalogue that are owed a vector in one space. Only their ids wait here; the
 * text of a few batches at a time is read from the store. It is for the stream thread.
 */
final class EmbeddingQueue {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddingQueue.class);
  private static final int BATCH_ITEMS = 32;
  private static final int BATCHES_PER_THREAD = 3;
  private static final long RETRY_MILLIS = 10_000;

  private record Batch(List<String> ids, List<Long> fingerprints, Future<Result> result) {}

  private final String catalog;
  private final VectorSpace space;
  private final EmbedderPool pool;
  private final Function<String, Item> storedItem;
  private final Set<String> waiting = new LinkedHashSet<>();
  private final List<Batch> batches = new ArrayList<>();

  // A result is used only while its id and fingerprint are here, so a late one changes nothing.
  private final Map<String, Long> running = new HashMap<>();

  private long pausedUntil;

  EmbeddingQueue(
      String catalog, VectorSpace space, EmbedderPool pool, Function<String, Item> storedItem) {
    this.catalog = catalog;
    this.space = space;
    this.pool = pool;
    this.storedItem = storedItem;
  }

  /** Asks for a vector of the item, unless one of the same content is being made. */
  void add(String id, long fingerprint) {
    Long started = running.get(id);
    if (started == null || started != fingerprint) {
      running.remove(id);
      waiting.add(id);
    }
  }

  void remove(String id) {
    waiting.remove(id);
    running.remove(id);
  }

  /** How many items are owed a vector. */
  int size() {
    return waiting.size() + running.size();
  }

  /** Hands over the finished vectors that are still wanted. */
  void collect(long now, BiConsumer<String, Vector> sink) {
    for (Batch batch : batches.stream().filter(one -> one.result().isDone()).toList()) {
      batches.remove(batch);
      List<float[]> vectors = vectorsOf(batch, now);
      for (int i = 0; i < batch.ids().size(); i++) {
        String id = batch.ids().get(i);
        long fingerprint = batch.fingerprints().get(i);
        if (!running.remove(id, fingerprint)) {
          continue;
        }
        if (vectors == null) {
          waiting.add(id);
        } else {
          sink.accept(id, new Vector(space.model(), fingerprint, vectors.get(i)));
        }
      }
    }
  }

  /** Starts batches, oldest items first, as far as there is room. */
  void dispatch(long now) {
    int most = now < pausedUntil ? 0 : BATCHES_PER_THREAD * pool.threadCount();
    while (!waiting.isEmpty() && batches.size() < most && pool.hasRoom()) {
      List<String> ids = waiting.stream().limit(BATCH_ITEMS).toList();
      List<Job> requests =
          ids.stream().map(id -> new Job(new Key(catalog, id), storedItem.apply(id))).toList();
      List<Long> fingerprints = requests.stream().map(r -> space.fingerprint(r.item())).toList();
      Future<Result> result = pool.submit(space.setting(), requests);
      if (result == null) {
        return;
      }
      batches.add(new Batch(ids, fingerprints, result));
      for (int i = 0; i < ids.size(); i++) {
        waiting.remove(ids.get(i));
        running.put(ids.get(i), fingerprints.get(i));
      }
    }
  }

  void stop() {
    batches.forEach(batch -> batch.result().cancel(true));
    batches.clear();
  }

  /** Null if the batch has to be made again. */
  private @Nullable List<float[]> vectorsOf(Batch batch, long now) {
    try {
      Result result = batch.result().get();
      return result.space().equals(space) ? result.vectors() : null;
    } catch (ExecutionException e) {
      if (now >= pausedUntil) {
        LOG.warn("Embedding failed for {}, and is tried again", Text.quoted(catalog), e.getCause());
        pausedUntil = now + RETRY_MILLIS;
      }
      return null;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
