package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one event changed about one list that a user was shown. All counts are sums of these.
 *
 * @param time when the list was shown
 * @param lists 1 if the list is new, -1 if it is gone, and 0 if only its reactions have changed
 * @param clicks for each item, 1 if it is now clicked, -1 if it no longer is, and otherwise 0
 * @param amounts by event, in units of {@link #AMOUNT_UNIT}
 * @param forgotten whether this only stops being remembered: it leaves the rates, but it did happen
 */
@Internal
public record ListChange(
    long time,
    @Nullable String feed,
    @Nullable String selection,
    List<String> items,
    int lists,
    List<Integer> clicks,
    Map<String, Long> amounts,
    boolean forgotten) {
  /** Amounts are in fixed point, so that a removal undoes an addition exactly. */
  public static final long AMOUNT_UNIT = 10_000;

  /** Hears the changes to single items. */
  public interface ItemReader {
    void read(String item, int position, int shown, int clicks);
  }

  /** Hands over each item whose counts change. */
  public void forEachItem(ItemReader reader) {
    for (int position = 0; position < items.size(); position++) {
      if (lists != 0 || clicks.get(position) != 0) {
        reader.read(items.get(position), position, lists, clicks.get(position));
      }
    }
  }
}
