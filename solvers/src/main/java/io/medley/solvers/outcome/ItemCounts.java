package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How often one item was shown and clicked, by day and by band of positions. */
@Internal
public final class ItemCounts {
  /** The first position, from 0, of each band. Positions of one band get the same attention. */
  private static final int[] BAND_STARTS = {0, 1, 2, 3, 4, 6, 9, 14, 24};

  static final int BANDS = BAND_STARTS.length;

  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
  private static final double HALF_LIFE_DAYS = 7;

  /** The counts of all days as they weigh on one day, by band. */
  record Faded(int day, float[] shown, float[] clicks) {
    /** The same on a later day. */
    Faded on(int later) {
      Faded faded = new Faded(later, shown.clone(), clicks.clone());
      float weight = weight(later - day);
      for (int band = 0; band < BANDS; band++) {
        faded.shown[band] *= weight;
        faded.clicks[band] *= weight;
      }
      return faded;
    }
  }

  private record Cell(int shown, int clicks) {
    /** Null if nothing is left. */
    @Nullable Cell plus(Cell other) {
      Cell sum = new Cell(shown + other.shown, clicks + other.clicks);
      return sum.shown == 0 && sum.clicks == 0 ? null : sum;
    }
  }

  /** By the day times {@link #BANDS}, plus the band. */
  private final NavigableMap<Integer, Cell> cells = new TreeMap<>();

  /** Adds the change of a list to the counts of its items. */
  public static void addTo(Map<String, ItemCounts> byItem, ListChange change) {
    int day = (int) (Math.max(0, change.time()) / DAY_MILLIS);
    change.forEachItem(
        (item, position, shown, clicks) ->
            byItem
                .computeIfAbsent(item, unused -> new ItemCounts())
                .cells
                .merge(day * BANDS + bandOf(position), new Cell(shown, clicks), Cell::plus));
  }

  public void add(ItemCounts other) {
    other.cells.forEach((key, cell) -> cells.merge(key, cell, Cell::plus));
  }

  public boolean isEmpty() {
    return cells.isEmpty();
  }

  public byte[] toBytes() {
    return Formats.write(
        out -> {
          for (Map.Entry<Integer, Cell> cell : cells.entrySet()) {
            out.writeInt(cell.getKey());
            out.writeInt(cell.getValue().shown());
            out.writeInt(cell.getValue().clicks());
          }
        });
  }

  public static ItemCounts fromBytes(byte[] bytes) {
    return Formats.read(
        bytes,
        in -> {
          ItemCounts counts = new ItemCounts();
          while (in.available() > 0) {
            counts.cells.put(in.readInt(), new Cell(in.readInt(), in.readInt()));
          }
          return counts;
        });
  }

  long clicks() {
    return cells.values().stream().mapToLong(Cell::clicks).sum();
  }

  /** As of the last day on which the item was shown. */
  Faded faded() {
    Faded faded = new Faded(cells.lastKey() / BANDS, new float[BANDS], new float[BANDS]);
    cells.forEach(
        (key, cell) -> {
          float weight = weight(faded.day() - key / BANDS);
          faded.shown()[key % BANDS] += weight * (float) cell.shown();
          faded.clicks()[key % BANDS] += weight * (float) cell.clicks();
        });
    return faded;
  }

  private static float weight(int ageInDays) {
    return ageInDays == 0 ? 1 : (float) StrictMath.pow(0.5, ageInDays / HALF_LIFE_DAYS);
  }

  private static int bandOf(int position) {
    int found = Arrays.binarySearch(BAND_STARTS, position);
    return found >= 0 ? found : -found - 2;
  }
}
