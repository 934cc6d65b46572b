package io.medley.solvers.constraint;

/**
 * Says which sets of elements are allowed. The empty set is, and so is every subset of an allowed
 * set. An algorithm calls {@link #empty} once for each set that it grows.
 */
public interface Constraint {

  /** A new empty set, owned by the caller. */
  Room empty();

  /**
   * A k for which this is a k-system: within any group of elements, no maximal allowed set is more
   * than k times the size of another. A matroid has 1. Too large a k is safe, but weakens results.
   */
  int k();

  /** A size that no allowed set exceeds. */
  int rank();

  /** A new set that holds these distinct elements, which must be allowed together. */
  default Room of(int... elements) {
    Room room = empty();
    for (int element : elements) {
      room.add(element);
    }
    return room;
  }

  /**
   * One growing set. One thread uses it at a time, except that an algorithm which works in rounds
   * calls {@link #fits} from several threads at once, never during an {@link #add}.
   */
  interface Room {

    /** Whether the set would still be allowed with this element, which is not a member. */
    boolean fits(int element);

    /** Adds an element that fits. */
    void add(int element);
  }
}
