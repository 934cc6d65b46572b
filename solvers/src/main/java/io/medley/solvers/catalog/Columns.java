package io.medley.solvers.catalog;

/**
 * A list of items, with the fields that every selection scans copied into arrays of their own: in a
 * large catalogue, following each entry's reference costs a trip to memory.
 */
record Columns(Entry[] entries, int[] slots, long[] hashes, int[] labelSets, double[] scores) {

  Columns(int size) {
    this(new Entry[size], new int[size], new long[size], new int[size], new double[size]);
  }

  int size() {
    return entries.length;
  }

  void set(int at, Entry entry, int slot) {
    entries[at] = entry;
    slots[at] = slot;
    hashes[at] = entry.hash();
    labelSets[at] = entry.labels().index();
    scores[at] = entry.score();
  }

  void copy(int from, Columns target, int at, int length) {
    System.arraycopy(entries, from, target.entries, at, length);
    System.arraycopy(slots, from, target.slots, at, length);
    System.arraycopy(hashes, from, target.hashes, at, length);
    System.arraycopy(labelSets, from, target.labelSets, at, length);
    System.arraycopy(scores, from, target.scores, at, length);
  }

  /** The items at these positions. */
  Columns at(int[] positions) {
    Columns some = new Columns(positions.length);
    for (int i = 0; i < positions.length; i++) {
      some.entries[i] = entries[positions[i]];
      some.slots[i] = slots[positions[i]];
      some.hashes[i] = hashes[positions[i]];
      some.labelSets[i] = labelSets[positions[i]];
      some.scores[i] = scores[positions[i]];
    }
    return some;
  }
}
