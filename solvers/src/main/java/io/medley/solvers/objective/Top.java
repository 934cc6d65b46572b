package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Keeps the elements with the highest weights of those offered; among equals, the first. */
@Internal
public final class Top {
  private final int most;
  private final int[] elements;
  private final double[] weights;
  private final @Nullable IntBinaryOperator order;
  private int count;
  private double cutoff;

  /** Keeps at most so many, all above the cutoff. They must be offered in rising order. */
  public Top(int most, double cutoff) {
    this(most, cutoff, null);
  }

  /** The same for offers in any order, where this comparison says which element is the first. */
  public Top(int most, double cutoff, @Nullable IntBinaryOperator order) {
    this.order = order;
    this.most = most;
    this.cutoff = most == 0 ? Double.POSITIVE_INFINITY : cutoff;
    elements = new int[most];
    weights = new double[most];
  }

  /** The positions of the highest weights, best first. */
  public static int[] of(double[] weights, int most) {
    Top top = new Top(Math.min(most, weights.length), Double.NEGATIVE_INFINITY);
    for (int i = 0; i < weights.length; i++) {
      top.offer(i, weights[i]);
    }
    return top.drain();
  }

  /** The first position of the highest of one or more weights. */
  public static int best(double[] weights) {
    int best = 0;
    double most = weights[0];
    for (int i = 1; i < weights.length; i++) {
      if (weights[i] > most) {
        most = weights[i];
        best = i;
      }
    }
    return best;
  }

  /** Offers an element that has not been offered before. */
  public void offer(int element, double weight) {
    if (weight > cutoff || (weight == cutoff && winsTie(element))) {
      keep(element, weight);
    }
  }

  /** No weight below this is kept, and one that equals it only if it wins the tie. */
  public double cutoff() {
    return cutoff;
  }

  /** The elements kept, best first. Nothing may be offered afterwards. */
  public int[] drain() {
    int kept = count;
    while (count > 1) {
      int worst = elements[0];
      count--;
      sink(elements[count], weights[count]);
      elements[count] = worst;
    }
    return Arrays.copyOf(elements, kept);
  }

  // A binary heap with the worst element at its root.
  private void keep(int element, double weight) {
    if (count < most) {
      rise(count++, element, weight);
    } else {
      sink(element, weight);
    }
    cutoff = count == most ? weights[0] : cutoff;
  }

  /**
   * Replaces the root. Most elements belong near a leaf, so the gap goes all the way down first,
   * which spares a comparison at each level whose outcome cannot be foreseen.
   */
  private void sink(int element, double weight) {
    int at = 0;
    for (int child = 1; child < count; child = 2 * at + 1) {
      child = child + 1 < count ? worseOfPair(child) : child;
      put(at, elements[child], weights[child]);
      at = child;
    }
    rise(at, element, weight);
  }

  /** Puts an element into the gap at this node, or into one above it. */
  private void rise(int gap, int element, double weight) {
    int at = gap;
    for (; at > 0 && worse(element, weight, (at - 1) / 2); at = (at - 1) / 2) {
      put(at, elements[(at - 1) / 2], weights[(at - 1) / 2]);
    }
    put(at, element, weight);
  }

  /** Of a node and the next. Ties are rare, and the other case needs no branch. */
  private int worseOfPair(int first) {
    if (weights[first] == weights[first + 1]) {
      return isAfter(elements[first + 1], elements[first]) ? first + 1 : first;
    }
    return first + (int) (Double.doubleToRawLongBits(weights[first + 1] - weights[first]) >>> 63);
  }

  private boolean worse(int element, double weight, int than) {
    return weight < weights[than] || (weight == weights[than] && isAfter(element, elements[than]));
  }

  private boolean winsTie(int element) {
    return order != null && count == most && most > 0 && isAfter(elements[0], element);
  }

  private boolean isAfter(int element, int other) {
    return order == null ? element > other : order.applyAsInt(element, other) > 0;
  }

  private void put(int at, int element, double weight) {
    elements[at] = element;
    weights[at] = weight;
  }
}
