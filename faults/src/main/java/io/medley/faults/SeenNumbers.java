package io.medley.faults;

import java.util.BitSet;

/** Which of a million numbered items have been seen, and which more than once, in little memory. */
final class SeenNumbers {
  private final BitSet seen = new BitSet();
  private final BitSet repeated = new BitSet();

  void add(int number) {
    (seen.get(number) ? repeated : seen).set(number);
  }

  /** How many different numbers have been seen. */
  int size() {
    return seen.cardinality();
  }

  /** The numbers that only one of the two has seen, or that this one has seen more than once. */
  BitSet notExactlyOnce(SeenNumbers expected) {
    BitSet wrong = (BitSet) seen.clone();
    wrong.xor(expected.seen);
    wrong.or(repeated);
    return wrong;
  }
}
