package io.medley.topology.embedding;

import io.medley.topology.embedding.StoredVectors.Vector;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * A catalogue's vectors in the space that it is about to go over to, made while the present ones
 * still serve. They are only in the heap, so a restart begins again. It is for the stream thread.
 */
final class NextVectors {
  /** Items may never stop changing, so one in so many can do without its vector at first. */
  private static final int MISSING_ONE_IN = 100;

  final VectorSpace space;
  final EmbeddingQueue queue;
  final Map<String, Vector> made = new HashMap<>();

  NextVectors(VectorSpace space, EmbeddingQueue queue, Collection<String> ids) {
    this.space = space;
    this.queue = queue;
    ids.forEach(id -> queue.add(id, 0));
  }

  void put(String id, long fingerprint) {
    Vector last = made.get(id);
    if (last != null && last.fingerprint() == fingerprint) {
      queue.remove(id);
    } else {
      queue.add(id, fingerprint);
    }
  }

  void remove(String id) {
    queue.remove(id);
    made.remove(id);
  }

  /** Makes more, and returns whether there are enough to go over. */
  boolean advance(long now) {
    queue.collect(now, made::put);
    queue.dispatch(now);
    return queue.size() <= made.size() / MISSING_ONE_IN;
  }
}
