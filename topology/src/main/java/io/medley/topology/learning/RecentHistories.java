package io.medley.topology.learning;

import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.History;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The histories that were used last, within a number of bytes.
 *
 * @param <U> what names a user
 */
final class RecentHistories<U> implements MemoryBudget.Resizable {
  private static final int BYTES_OF_A_REACTION = 160;

  private final Map<U, History> eldestFirst = new LinkedHashMap<>(16, 0.75f, true);
  private long mostBytes;
  private long bytes;

  synchronized @Nullable History get(U user) {
    return eldestFirst.get(user);
  }

  synchronized void put(U user, History history) {
    History old = eldestFirst.put(user, history);
    bytes += bytesOf(history) - (old == null ? 0 : bytesOf(old));
    resize(mostBytes);
  }

  synchronized void remove(U user) {
    History old = eldestFirst.remove(user);
    bytes -= old == null ? 0 : bytesOf(old);
  }

  @Override
  public synchronized void resize(long newMostBytes) {
    mostBytes = newMostBytes;
    for (Iterator<History> eldest = eldestFirst.values().iterator(); bytes > mostBytes; ) {
      bytes -= bytesOf(eldest.next());
      eldest.remove();
    }
  }

  private static long bytesOf(History history) {
    return BYTES_OF_A_REACTION * (2L + history.reactionCount());
  }
}
