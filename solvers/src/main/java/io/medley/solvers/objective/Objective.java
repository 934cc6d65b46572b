package io.medley.solvers.objective;

/**
 * A submodular set function over the elements {@code 0} to {@code size() - 1}. The guarantees also
 * need it to be non-negative. An algorithm calls {@link #empty} once for each set that it grows.
 */
public interface Objective {

  /** The number of elements. */
  int size();

  /** A new empty set, owned by the caller. */
  Gains empty();

  /** Whether adding an element never lowers the value; greedy has a guarantee only then. */
  default boolean monotone() {
    return false;
  }

  /** A new set that holds these distinct elements. */
  default Gains of(int... elements) {
    Gains set = empty();
    for (int element : elements) {
      set.add(element);
    }
    return set;
  }

  /**
   * One growing set. One thread uses it at a time, except that an algorithm which works in rounds
   * calls {@link #gain} and {@link #gains} from several threads at once, never during an {@link
   * #add}.
   */
  interface Gains {

    /** How much the value would rise if this element, which is not a member, were added. */
    double gain(int element);

    /** Adds an element that is not a member. */
    void add(int element);

    /** The value of the members. */
    double value();

    /** Writes the gains of {@code elements[from, to)} to the same places in {@code gains}. */
    default void gains(int[] elements, int from, int to, double[] gains) {
      for (int i = from; i < to; i++) {
        gains[i] = gain(elements[i]);
      }
    }

    /**
     * How many gains {@link #gains} best works out together. Above 1, a lazy algorithm reads ahead,
     * and counts only the gains that it goes on to use.
     */
    default int batchSize() {
      return 1;
    }

    /**
     * Whether a gain, asked for among many, costs no more than reading an array. A lazy algorithm
     * that has to look far down its queue may then ask for them all, and counts only those that it
     * uses.
     */
    default boolean cheapInBulk() {
      return false;
    }
  }
}
