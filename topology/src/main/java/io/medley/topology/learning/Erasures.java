package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.SaltedTable;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;

/**
 * Remembers when each user was last erased, without their name. Feedback from before then is
 * dropped, whether it waited on another partition or is loaded again.
 */
@Internal
public final class Erasures {
  private static final byte FORMAT = 1;

  private final SaltedTable times;
  private final Histories histories;

  public Erasures(PrefixedStore store, Histories histories) {
    times = new SaltedTable(store, null);
    this.histories = histories;
  }

  /** Whether the update is to be applied to the user's history. An erasure is noted. */
  public boolean admit(Key user, FeedbackUpdate update) {
    return switch (update.kind()) {
      case REACTION -> isNews(user, update);
      case ERASURE -> {
        remember(user, update.asOf());
        yield true;
      }
      case REFUSAL -> false;
    };
  }

  /** Whether the user has been erased since this time. */
  public boolean covers(Key user, long time) {
    return time < erasedAt(user);
  }

  private boolean isNews(Key user, FeedbackUpdate update) {
    long erasedAt = erasedAt(user);
    if (erasedAt == Long.MIN_VALUE) {
      return true;
    }
    // With nothing to take back, a retraction would only store the user's name again.
    boolean idle =
        Histories.fromBytes(update.body()).retracts() && histories.get(user).items().isEmpty();
    return update.asOf() >= erasedAt && !idle;
  }

  /** It covers all that is erased, even if the clock of whoever asked for that is behind. */
  private void remember(Key user, long asked) {
    long time = Math.max(asked, erasedAt(user));
    for (ItemHistory item : histories.get(user).items()) {
      time = Math.max(time, item.reactions().get(item.reactions().size() - 1).time() + 1);
    }
    byte[] stored = ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(time).array();
    times.put(user.toString(), stored);
  }

  private long erasedAt(Key user) {
    byte[] stored = times.get(user.toString());
    if (stored == null) {
      return Long.MIN_VALUE;
    }
    StoredFormat.requireKnown("erasure", stored[0], FORMAT);
    return ByteBuffer.wrap(stored).getLong(1);
  }
}
