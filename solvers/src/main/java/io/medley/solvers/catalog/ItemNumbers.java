package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot's items, under numbers that they keep in the snapshots that {@linkplain #following
 * follow}. So what is known of an item can stay in arrays and caches while others come and go.
 *
 * <p>The first items are numbered in id order, and a later one gets the next number. The number of
 * an item that has left is not <em>live</em>: it is kept for that id, and meanwhile reads as some
 * other item, so that a scan needs no test. Once the items have grown by a quarter, or half the
 * numbers are not live, all are numbered afresh. It never changes, and any thread may read it.
 */
@Internal
public final class ItemNumbers implements NumberedItems {
  private static final int FEWEST_SPARE_NUMBERS = 16;

  private final Snapshot snapshot;
  private final IdTable ids;

  /** The numbers below this are in id order. */
  private final int ordered;

  private final int[] slotOfItem;
  private final int[] itemOfSlot;
  private final BitSet live;

  /** By number, and shared by all that follow each other under the same numbers. */
  private final ResultCache results;

  private final Numbering numbering;

  /**
   * The numbers of the next snapshot.
   *
   * @param changed the items that were added, replaced or removed; null if all have new numbers
   */
  public record Step(ItemNumbers numbers, @Nullable BitSet changed) {}

  private ItemNumbers(
      Snapshot snapshot,
      IdTable ids,
      int ordered,
      int[] slotOfItem,
      int[] itemOfSlot,
      BitSet live,
      ResultCache results) {
    this.results = results;
    this.snapshot = snapshot;
    this.ids = ids;
    this.ordered = ordered;
    this.slotOfItem = slotOfItem;
    this.itemOfSlot = itemOfSlot;
    this.live = live;
    numbering =
        new Numbering(
            snapshot.versions(),
            slotOfItem.length,
            item -> live.get(item) ? slotOfItem[item] : -1,
            slot -> itemOfSlot[slot]);
  }

  /** Numbers the items in id order. */
  public static ItemNumbers of(Snapshot snapshot) {
    Columns sorted = snapshot.orderOnce().items();
    int size = sorted.size();
    IdTable ids = new IdTable(size + size / 4 + FEWEST_SPARE_NUMBERS);
    int[] itemOfSlot = new int[size];
    for (int item = 0; item < size; item++) {
      itemOfSlot[sorted.slots()[item]] =
          ids.add(sorted.entries()[item].id(), sorted.hashes()[item]);
    }
    BitSet live = new BitSet(size);
    live.set(0, size);
    return new ItemNumbers(
        snapshot, ids, size, sorted.slots(), itemOfSlot, live, new ResultCache());
  }

  /**
   * Goes on to another snapshot of the catalogue, earlier or later. It looks at the items that
   * differ and no others. One thread at a time may call this on the numbers of one catalogue.
   */
  @SuppressWarnings("ReferenceEquality") // A replaced item has a new entry, even if an equal one.
  public Step following(Snapshot next) {
    if (ids.size() != size() || 2 * next.size() < size()) {
      return new Step(of(next), null);
    }
    int[] slots = snapshot.versions().differences(next.versions()).stream().toArray();
    int[] items = new int[(int) Arrays.stream(slots).filter(slot -> slot < next.size()).count()];
    BitSet changed = new BitSet();
    boolean samePlaces = next.size() == count();
    for (int i = 0; i < items.length; i++) {
      Entry entry = next.slots.entry(slots[i]);
      int item = ids.find(entry.id(), ids.size());
      if (item < 0 && ids.size() == ids.capacity()) {
        return new Step(of(next), null);
      }
      items[i] = item < 0 ? ids.add(entry.id(), entry.hash()) : item;
      changed.set(items[i], !live.get(items[i]) || get(items[i]) != entry);
      samePlaces = samePlaces && itemOfSlot[slots[i]] == items[i];
    }
    if (samePlaces) {
      return new Step(
          new ItemNumbers(next, ids, ordered, slotOfItem, itemOfSlot, live, results), changed);
    }
    ItemNumbers moved = withItemsIn(next, slots, items);
    Arrays.stream(slots)
        .filter(slot -> slot < count() && !moved.live.get(itemOfSlot[slot]))
        .forEach(slot -> changed.set(itemOfSlot[slot]));
    return new Step(moved, changed);
  }

  /** Empties these slots, and puts these items into the first of them. */
  private ItemNumbers withItemsIn(Snapshot next, int[] slots, int[] items) {
    int[] newSlots = Arrays.copyOf(slotOfItem, ids.size());
    int[] newItems = Arrays.copyOf(itemOfSlot, next.size());
    BitSet newLive = (BitSet) live.clone();
    for (int i = 0; i < slots.length && slots[i] < count(); i++) {
      newLive.clear(itemOfSlot[slots[i]]);
      newSlots[itemOfSlot[slots[i]]] = 0;
    }
    for (int i = 0; i < items.length; i++) {
      newLive.set(items[i]);
      newSlots[items[i]] = slots[i];
      newItems[slots[i]] = items[i];
    }
    return new ItemNumbers(next, ids, ordered, newSlots, newItems, newLive, results);
  }

  @Override
  public int size() {
    return slotOfItem.length;
  }

  /** The number of items. */
  public int count() {
    return itemOfSlot.length;
  }

  /** The most that {@link #size} can reach before the items are numbered afresh. */
  public int capacity() {
    return ids.capacity();
  }

  /** Whether each id that has a number in both has the same one. */
  public boolean sharesNumbersWith(ItemNumbers other) {
    return ids.equals(other.ids);
  }

  /** The numbers that have an item. Not to be changed. */
  public BitSet live() {
    return live;
  }

  @Override
  public Entry get(int item) {
    return snapshot.slots.entry(slotOfItem[item]);
  }

  /** The id that has this number, live or not. */
  public String id(int item) {
    return ids.id(item);
  }

  @Override
  public int find(String id) {
    return ifLive(ids.find(id, size()));
  }

  /** What {@link #find} gives for each of so many ids, and sooner. */
  public int[] findAll(int count, IntFunction<String> idAt) {
    int[] found = findAllEver(count, idAt);
    Arrays.setAll(found, i -> ifLive(found[i]));
    return found;
  }

  /** The same, but an item that has left still has its number. */
  public int[] findAllEver(int count, IntFunction<String> idAt) {
    return ids.findAll(count, idAt, size());
  }

  @Override
  public int labelSet(int item) {
    return get(item).labels().index();
  }

  @Override
  public int labelSetIndexes() {
    return snapshot.labelSetIndexes;
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public BitSet failing(ItemFunction condition, long now) {
    return results(condition, now).failing();
  }

  /** A function's value at a time, by number. */
  public Results results(ItemFunction function, long now) {
    return results.of(function, numbering, now);
  }

  /** The item in a slot of the snapshot. */
  public int inSlot(int slot) {
    return itemOfSlot[slot];
  }

  /** The items' own vectors. */
  public Space space(Similarity similarity) {
    return new Space(similarity, snapshot.blocks(), slotOfItem);
  }

  /** Compares two items by id, which decides every tie. */
  public int compare(int one, int other) {
    return one < ordered && other < ordered
        ? Integer.compare(one, other)
        : Ids.compare(ids.id(one), ids.id(other));
  }

  /** These different items by rising id. It is quick where most are in that order or were first. */
  public int[] inIdOrder(int[] items) {
    int[] first = new int[items.length];
    int count = 0;
    List<Integer> later = new ArrayList<>(0);
    for (int item : items) {
      if (item < ordered) {
        first[count++] = item;
      } else {
        later.add(item);
      }
    }
    Arrays.sort(first, 0, count);
    later.sort(this::compare);
    // From the back, so that the later ones go into the room that is left at the end.
    for (int last = later.size() - 1; last >= 0; last--) {
      int place = placeAmong(first, count, later.get(last));
      System.arraycopy(first, place, first, place + last + 1, count - place);
      first[place + last] = later.get(last);
      count = place;
    }
    return first;
  }

  /** How many of the first so many of these items, which are in id order, come before this one. */
  private int placeAmong(int[] items, int count, int item) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(items[middle], item) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int ifLive(int item) {
    return item >= 0 && live.get(item) ? item : -1;
  }
}
