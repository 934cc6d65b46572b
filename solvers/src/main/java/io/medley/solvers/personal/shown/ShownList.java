package io.medley.solvers.personal.shown;

import io.medley.solvers.Internal;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One impression: the items that a user was shown together.
 *
 * @param items different ids, in the order shown
 * @param time the stated one; or when it was sent, if it states none or one that has not come yet
 * @param statedTime 0 for none; negative for a list {@link #fromLog}
 * @param selection the id of the answer that the items came from
 */
@Internal
public record ShownList(
    List<String> items,
    long time,
    long statedTime,
    @Nullable String selection,
    @Nullable String feed) {
  /** One answer that is reported twice within this time, and without a time, was shown once. */
  private static final long RETRY_MILLIS = 60_000;

  /** Tells it from the user's other lists, and sorts by time. Stores hold it. */
  public String key() {
    return HexFormat.of().toHexDigits(Math.max(0, time))
        + HexFormat.of().toHexDigits(Objects.hash(items, statedTime, selection, feed));
  }

  /** This list from a log without times, which the number tells from the log's equal ones. */
  public ShownList fromLog(int number) {
    return new ShownList(items, time, -1 - Integer.toUnsignedLong(number), selection, feed);
  }

  /** Whether its time says when it was shown. */
  boolean dated() {
    return statedTime == time;
  }

  /** Whether it is a second report of the other. */
  boolean repeats(ShownList other) {
    boolean sameTime =
        statedTime != 0 || Math.abs(time - other.time) <= (selection == null ? 0 : RETRY_MILLIS);
    return sameTime
        && statedTime == other.statedTime
        && Objects.equals(selection, other.selection)
        && Objects.equals(feed, other.feed)
        && items.equals(other.items);
  }
}
