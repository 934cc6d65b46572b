package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/** The last {@link ItemIndex} that was made of one catalogue, from which the next is made. */
@Internal
public final class LatestIndex {
  private @Nullable ItemIndex latest;

  /** The index of these contents. */
  public synchronized ItemIndex of(ItemIndex.Contents contents) {
    latest = latest == null ? new ItemIndex(contents) : latest.following(contents);
    return latest;
  }
}
