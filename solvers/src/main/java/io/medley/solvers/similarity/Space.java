package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The vectors of a problem's elements, and how they are compared.
 *
 * @param similarity how they are compared
 * @param blocks the vectors, perhaps among others
 * @param slots where in the blocks each element is
 */
@Internal
public record Space(Similarity similarity, Block[] blocks, int[] slots) {

  /** The number of elements. */
  public int size() {
    return slots.length;
  }

  /** The number of features. */
  public int dimension() {
    return blocks.length == 0 ? 0 : blocks[0].dimension();
  }

  /** Compares under this space's similarity. */
  public Comparisons comparisons() {
    return new Comparisons(similarity);
  }

  /** The slots of these elements. */
  public int[] slotsOf(int... elements) {
    int[] found = new int[elements.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = slots[elements[i]];
    }
    return found;
  }

  /** Copies of these elements' vectors. */
  public Block[] pack(int... elements) {
    return Block.pack(blocks, slotsOf(elements));
  }

  /** Just these elements, numbered from 0, with their vectors where they are. */
  public Space at(int[] elements) {
    return new Space(similarity, blocks, slotsOf(elements));
  }

  /** A compact space of just these elements, numbered from 0. */
  public Space restrictedTo(int[] elements) {
    int[] inOrder = new int[elements.length];
    Arrays.setAll(inOrder, i -> i);
    return new Space(similarity, pack(elements), inOrder);
  }

  /** The same elements, where each one's slot is its own number. */
  public Space compact() {
    int[] inOrder = new int[size()];
    Arrays.setAll(inOrder, i -> i);
    return blocks.length == Block.needed(size()) && Arrays.equals(slots, inOrder)
        ? this
        : restrictedTo(inOrder);
  }

  /** The elements whose vectors are all zeros. */
  public BitSet blanks() {
    BitSet blanks = new BitSet();
    if (Arrays.stream(blocks).anyMatch(Block::holdsBlank)) {
      for (int element = 0; element < slots.length; element++) {
        blanks.set(element, inverseNorm(element) == 0);
      }
    }
    return blanks;
  }

  /** The highest similarity of two different ones among these elements. */
  public double maxSimilarity(int[] elements) {
    return comparisons().closestPair(pack(elements)) * Tiles.UNIT;
  }

  /** Copies an element's vector to a lane of a block. */
  public void copy(int element, Block target, int lane) {
    target.set(lane, blocks[slots[element] / WIDTH], slots[element] % WIDTH);
  }

  /** The factor that gives an element's vector length 1, or 0 for a zero vector. */
  public float inverseNorm(int element) {
    return blocks[slots[element] / WIDTH].inverseNorm(slots[element] % WIDTH);
  }

  /** An element's similarity to itself: 1, or 0 for a zero vector under cosine. */
  public double self(int element) {
    return similarity instanceof Similarity.Cosine && inverseNorm(element) == 0 ? 0 : 1;
  }

  /**
   * The mean similarity of two different ones among these elements, of which there are at least
   * two.
   */
  public double meanSimilarity(int[] elements) {
    long[] sums = comparisons().mutualSums(pack(elements));
    double total = 0;
    for (int i = 0; i < elements.length; i++) {
      total += sums[i] * Tiles.UNIT - self(elements[i]);
    }
    return total / elements.length / (elements.length - 1);
  }

  /** Each element's sum of cosines with a set, negative ones included. */
  public double[] cosineSums(int[] set) {
    float[] dots = Projections.cosines(blocks, sumOfDirections(set));
    double[] sums = new double[size()];
    for (int element = 0; element < sums.length; element++) {
      sums[element] = dots[slots[element]];
    }
    return sums;
  }

  private float[] sumOfDirections(int[] set) {
    double[] exact = new double[dimension()];
    for (int slot : slotsOf(set)) {
      blocks[slot / WIDTH].addDirection(slot % WIDTH, exact);
    }
    float[] sum = new float[exact.length];
    for (int d = 0; d < sum.length; d++) {
      sum[d] = (float) exact[d];
    }
    return sum;
  }
}
