package io.medley.solvers.catalog;

import static io.medley.solvers.similarity.Block.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The items by rising id. Solvers number their elements in this order, which makes every tie and
 * every sum independent of the order that the items arrived in.
 */
record IdOrder(Slots source, Entry[] entries, int[] slots) {
  static final IdOrder EMPTY = new IdOrder(new Slots(), new Entry[0], new int[0]);

  private record Arrival(String id, Entry entry, int slot) {}

  /**
   * Whole numbers come first, the shorter before the longer, so that 9 is before 10; then other
   * text.
   */
  static int compare(String a, String b) {
    int byDigits = Integer.compare(digits(a), digits(b));
    return byDigits != 0 ? byDigits : a.compareTo(b);
  }

  private static int digits(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return Integer.MAX_VALUE;
      }
    }
    return id.length();
  }

  /** The position of an id among sorted entries, or {@code -1 - p} where it would go at p. */
  static int search(Entry[] entries, String id) {
    int low = 0;
    int high = entries.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int comparison = compare(entries[middle].id(), id);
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

  /** The order of other slots, sorting only the items in which they differ. */
  @SuppressWarnings("ReferenceEquality") // A replaced item has a new entry, even if an equal one.
  IdOrder advance(Slots target) {
    List<Integer> departures = new ArrayList<>();
    List<Arrival> arrivals = new ArrayList<>();
    for (int slot = 0; slot < Math.max(source.size(), target.size()); slot++) {
      if (source.sharesPage(target, slot)) {
        slot += WIDTH - 1;
        continue;
      }
      Entry old = slot < source.size() ? source.entry(slot) : null;
      Entry now = slot < target.size() ? target.entry(slot) : null;
      if (old != now && old != null) {
        departures.add(search(entries, old.id()));
      }
      if (old != now && now != null) {
        arrivals.add(new Arrival(now.id(), now, slot));
      }
    }
    arrivals.sort((a, b) -> compare(a.id(), b.id()));
    return merge(target, departures.stream().mapToInt(rank -> rank).toArray(), arrivals);
  }

  private IdOrder merge(Slots target, int[] departures, List<Arrival> arrivals) {
    Arrays.sort(departures);
    IdOrder merged = new IdOrder(target, new Entry[target.size()], new int[target.size()]);
    int read = 0;
    int written = 0;
    int departed = 0;
    for (int next = 0; next <= arrivals.size(); next++) {
      int found =
          next < arrivals.size() ? search(entries, arrivals.get(next).id()) : entries.length;
      int until = found < 0 ? -1 - found : found;
      while (read < until) {
        boolean departs = departed < departures.length && departures[departed] < until;
        int length = (departs ? departures[departed++] : until) - read;
        System.arraycopy(entries, read, merged.entries, written, length);
        System.arraycopy(slots, read, merged.slots, written, length);
        written += length;
        read += departs ? length + 1 : length;
      }
      if (next < arrivals.size()) {
        merged.entries[written] = arrivals.get(next).entry();
        merged.slots[written++] = arrivals.get(next).slot();
      }
    }
    return merged;
  }
}
