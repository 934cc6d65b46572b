package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Projections;
import java.util.BitSet;

/**
 * Up to 64 directions of one cell, at a byte for each feature. A direction is a multiple of the
 * cell's centre plus a remainder, and only the remainder is rounded, so that vectors which are all
 * much alike can still be told apart. Whoever fills a block must not change it after sharing it.
 */
final class CodeBlock {
  private static final int FEATURES_IN_AN_INT = 4;
  private static final int LARGEST_CODE = 127;

  /** Signed bytes, laid out as {@link Projections#byteDots} reads them. */
  private final int[] codes;

  private final float[] alongCentre;

  /** The worth of one unit of a code. */
  private final float[] steps;

  private final int[] slots;
  private int count;

  /** A direction in whole numbers, small enough that no dot product with codes overflows. */
  record Rounded(int[] features, float step) {
    static Rounded of(float[] direction) {
      double total = 0;
      for (float feature : direction) {
        total += Math.abs(feature);
      }
      double step = Math.max(Float.MIN_NORMAL, total * LARGEST_CODE / (1 << 30));
      int[] features = new int[ints(direction.length) * FEATURES_IN_AN_INT];
      for (int d = 0; d < direction.length; d++) {
        features[d] = (int) Math.round(direction[d] / step);
      }
      return new Rounded(features, (float) step);
    }
  }

  CodeBlock(int dimension) {
    this(new int[ints(dimension) * WIDTH], new float[WIDTH], new float[WIDTH], new int[WIDTH], 0);
  }

  private CodeBlock(int[] codes, float[] alongCentre, float[] steps, int[] slots, int count) {
    this.codes = codes;
    this.alongCentre = alongCentre;
    this.steps = steps;
    this.slots = slots;
    this.count = count;
  }

  CodeBlock copy() {
    return new CodeBlock(codes.clone(), alongCentre.clone(), steps.clone(), slots.clone(), count);
  }

  int count() {
    return count;
  }

  /** Where in the catalogue a lane's vector is. */
  int slot(int lane) {
    return slots[lane];
  }

  /** A bit for each lane whose slot is among these. */
  long lanesIn(BitSet wanted) {
    long lanes = 0;
    for (int lane = 0; lane < count; lane++) {
      lanes |= wanted.get(slots[lane]) ? 1L << lane : 0;
    }
    return lanes;
  }

  /** Appends a direction of length 1. */
  void add(int slot, float[] direction, float[] centre) {
    float along = 0;
    for (int d = 0; d < direction.length; d++) {
      along += direction[d] * centre[d];
    }
    float largest = Float.MIN_NORMAL;
    for (int d = 0; d < direction.length; d++) {
      float remainder = Math.abs(direction[d] - along * centre[d]);
      largest = remainder > largest ? remainder : largest;
    }
    for (int d = 0; d < direction.length; d++) {
      int code = Math.round((direction[d] - along * centre[d]) / largest * LARGEST_CODE);
      int at = d / FEATURES_IN_AN_INT * WIDTH + count;
      int place = d % FEATURES_IN_AN_INT;
      codes[at] = (place == 0 ? 0 : codes[at]) | ((code & 0xff) << (Byte.SIZE * place));
    }
    alongCentre[count] = along;
    steps[count] = largest / LARGEST_CODE;
    slots[count++] = slot;
  }

  /** Overwrites a lane with the last direction of a block, perhaps this one, which loses it. */
  void replaceWithLastOf(int lane, CodeBlock source) {
    int last = --source.count;
    for (int at = 0; at < codes.length; at += WIDTH) {
      codes[at + lane] = source.codes[at + last];
    }
    alongCentre[lane] = source.alongCentre[last];
    steps[lane] = source.steps[last];
    slots[lane] = source.slots[last];
  }

  /** Works out what {@link #cosine} needs for all lanes. */
  void compare(Rounded query, int[] dots) {
    Projections.byteDots(query.features(), codes, dots);
  }

  /** A lane's cosine with a query, given the query's cosine with the centre. */
  float cosine(int lane, Rounded query, int[] dots, float withCentre) {
    return alongCentre[lane] * withCentre + steps[lane] * query.step() * (float) dots[lane];
  }

  private static int ints(int dimension) {
    return (dimension + FEATURES_IN_AN_INT - 1) / FEATURES_IN_AN_INT;
  }
}
