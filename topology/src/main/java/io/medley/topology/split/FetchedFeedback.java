package io.medley.topology.split;

import io.medley.topology.learning.LearningInput;
import io.medley.topology.plan.PackedHistories;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToOwner.PackedHistory;
import io.medley.topology.publish.UserUpdate;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A split catalogue's feedback for its owner to learn from. The histories are only on the users'
 * partitions, so each run asks those for a fair sample, and holds it in memory while it learns.
 */
final class FetchedFeedback implements LearningInput {
  private final PartContext part;
  private List<PackedHistory> histories = new ArrayList<>();
  private @Nullable Long request;
  private int answers;
  private boolean mayHaveAny = true;

  FetchedFeedback(PartContext part) {
    this.part = part;
  }

  @Override
  public boolean mayHaveAny() {
    return mayHaveAny;
  }

  @Override
  public @Nullable Reactions fetch() {
    if (request == null) {
      // Not a count, which would match late answers to an earlier owner.
      request = ThreadLocalRandom.current().nextLong();
      histories = new ArrayList<>();
      answers = 0;
      part.shard()
          .toUsers(
              part.catalog(),
              UserUpdate.Kind.HISTORIES_WANTED,
              ByteBuffer.allocate(Long.BYTES).putLong(request).array());
    }
    if (answers < part.partitions()) {
      return null;
    }
    List<PackedHistory> all = histories;
    mayHaveAny = !all.isEmpty();
    forgetRequest();
    return reader -> PackedHistories.scan(all, reader);
  }

  void take(ToOwner.HistoryPage page) {
    if (request != null && request == page.request()) {
      histories.addAll(page.histories());
      answers += page.last() ? 1 : 0;
    }
  }

  /** The next {@link #fetch} asks anew. */
  void forgetRequest() {
    request = null;
    histories = new ArrayList<>();
  }
}
