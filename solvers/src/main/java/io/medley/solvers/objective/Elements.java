package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.BitSet;

/** Lists of elements as int arrays. */
@Internal
public final class Elements {
  private Elements() {}

  /** The elements {@code 0} to {@code count - 1}. */
  public static int[] all(int count) {
    int[] all = new int[count];
    for (int element = 0; element < count; element++) {
      all[element] = element;
    }
    return all;
  }

  /** Whether a list is just the elements {@code 0} to {@code count - 1}, in their order. */
  public static boolean areAll(int[] list, int count) {
    boolean all = list.length == count;
    for (int i = 0; all && i < count; i++) {
      all = list[i] == i;
    }
    return all;
  }

  /** The elements of the lists, each once, in the order that they first appear. */
  public static int[] union(int[]... lists) {
    int most = 0;
    for (int[] list : lists) {
      most += list.length;
    }
    int[] union = new int[most];
    BitSet seen = new BitSet();
    int count = 0;
    for (int[] list : lists) {
      for (int element : list) {
        if (!seen.get(element)) {
          seen.set(element);
          union[count++] = element;
        }
      }
    }
    return Arrays.copyOf(union, count);
  }

  /** The elements of the lists, each once, in rising order. It suits few of very many elements. */
  public static int[] merged(int[]... lists) {
    int[] all = {};
    for (int[] list : lists) {
      all = Arrays.copyOf(all, all.length + list.length);
      System.arraycopy(list, 0, all, all.length - list.length, list.length);
    }
    Arrays.sort(all);
    int count = 0;
    for (int element : all) {
      if (count == 0 || all[count - 1] != element) {
        all[count++] = element;
      }
    }
    return Arrays.copyOf(all, count);
  }

  /** The elements as a set. */
  public static BitSet setOf(int[] elements) {
    BitSet set = new BitSet();
    for (int element : elements) {
      set.set(element);
    }
    return set;
  }

  /** The set's elements, in rising order. */
  public static int[] of(BitSet set) {
    int[] elements = new int[set.cardinality()];
    int element = -1;
    for (int i = 0; i < elements.length; i++) {
      element = set.nextSetBit(element + 1);
      elements[i] = element;
    }
    return elements;
  }

  /** The entries of a list at these positions. */
  public static int[] at(int[] list, int[] positions) {
    int[] found = new int[positions.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = list[positions[i]];
    }
    return found;
  }

  /** The values of these elements. */
  public static double[] at(double[] values, int[] elements) {
    double[] found = new double[elements.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = values[elements[i]];
    }
    return found;
  }
}
