package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The items by rising id. Solvers number their elements in this order, which makes every tie and
 * every sum independent of the order that the items arrived in.
 */
record IdOrder(Slots source, Columns items) {
  static final IdOrder EMPTY = new IdOrder(new Slots(), new Columns(0));

  private record Arrival(String id, int slot) {}

  /** The position of an id among sorted items, or {@code -1 - p} where it would go at p. */
  static int search(Columns sorted, String id) {
    int low = 0;
    int high = sorted.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int comparison = Ids.compare(sorted.entries()[middle].id(), id);
      if (comparison == 0) {
        return middle;
      } else if (comparison < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1 - low;
  }

  /** The order of other slots, sorting only the items that are new to their slot. */
  @SuppressWarnings("ReferenceEquality") // A replaced item has a new entry, even if an equal one.
  IdOrder advance(Slots target) {
    BitSet changed = new BitSet();
    BitSet vacated = new BitSet();
    List<Arrival> arrivals = new ArrayList<>();
    for (int slot = 0; slot < Math.max(source.size(), target.size()); slot++) {
      if (source.sharesPage(target, slot)) {
        slot += WIDTH - 1;
        continue;
      }
      Entry old = slot < source.size() ? source.entry(slot) : null;
      Entry now = slot < target.size() ? target.entry(slot) : null;
      if (old != now) {
        changed.set(slot);
        if (old == null || now == null || !old.id().equals(now.id())) {
          vacated.set(slot);
          if (now != null) {
            arrivals.add(new Arrival(now.id(), slot));
          }
        }
      }
    }
    arrivals.sort((a, b) -> Ids.compare(a.id(), b.id()));
    return new IdOrder(target, merge(target, changed, vacated, arrivals));
  }

  private Columns merge(Slots target, BitSet changed, BitSet vacated, List<Arrival> arrivals) {
    Columns merged = new Columns(target.size());
    int[] slots = items.slots();
    int read = 0;
    int written = 0;
    for (int next = 0; next <= arrivals.size(); next++) {
      int found = next < arrivals.size() ? search(items, arrivals.get(next).id()) : items.size();
      int until = found < 0 ? -1 - found : found;
      while (read < until) {
        int end = read;
        while (end < until && !changed.get(slots[end])) {
          end++;
        }
        items.copy(read, merged, written, end - read);
        written += end - read;
        if (end < until && !vacated.get(slots[end])) {
          merged.set(written++, target.entry(slots[end]), slots[end]);
        }
        read = Math.min(until, end + 1);
      }
      if (next < arrivals.size()) {
        int slot = arrivals.get(next).slot();
        merged.set(written++, target.entry(slot), slot);
      }
    }
    return merged;
  }
}
