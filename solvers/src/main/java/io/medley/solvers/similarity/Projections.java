package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;

/** Plain linear algebra between stored vectors and others. */
@Internal
public final class Projections {
  private Projections() {}

  /** By slot, the dot product of each vector and the query. */
  public static float[] dots(Block[] blocks, float[] query) {
    Block queries = blocks.length == 1 ? Block.narrow(query.length) : new Block(query.length);
    queries.set(0, query);
    float[] tile = new float[WIDTH];
    float[] dots = new float[blocks.length * WIDTH];
    for (int b = 0; b < blocks.length; b++) {
      Kernels.BEST.dots(queries, 1, blocks[b], tile);
      System.arraycopy(tile, 0, dots, b * WIDTH, WIDTH);
    }
    return dots;
  }

  /** Fills a tile with each query's row of dot products with the lanes of a block. */
  public static void dots(Block queries, Block block, float[] tile) {
    Kernels.BEST.dots(queries, queries.count(), block, tile);
  }

  /** By slot, the cosine of each vector and a direction of length 1; negative ones stay so. */
  public static float[] cosines(Block[] blocks, float[] direction) {
    float[] cosines = dots(blocks, direction);
    for (int b = 0; b < blocks.length; b++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        cosines[b * WIDTH + lane] *= blocks[b].inverseNorms[lane];
      }
    }
    return cosines;
  }

  /**
   * The dot product of a query and a vector of signed bytes, whose feature {@code d} is byte {@code
   * d % 4}, from the low end, of {@code bytes[from + d / 4]}. The query is in four parts of one
   * length: the features that meet the ints' first bytes, then those for the second, and so on.
   */
  public static int byteDot(int[] query, int[] bytes, int from) {
    return Kernels.BEST.byteDot(query, bytes, from);
  }

  /** The sum of the features' magnitudes, which none of them exceeds; NaN if one is NaN. */
  public static float magnitudeBound(float[] vector) {
    // A short vector is not worth the time that the vector kernel takes to load and compile.
    return vector.length < WIDTH
        ? ScalarKernel.magnitudesAfter(0, vector)
        : Kernels.BEST.magnitudeBound(vector);
  }

  /** A new vector with the same direction and length 1, or all zeros for a blank one. */
  public static float[] unit(float[] vector) {
    double squares = 0;
    for (float feature : vector) {
      squares += (double) feature * feature;
    }
    double factor = squares == 0 ? 0 : 1 / Math.sqrt(squares);
    float[] unit = new float[vector.length];
    for (int d = 0; d < unit.length; d++) {
      unit[d] = (float) (vector[d] * factor);
    }
    return unit;
  }

  /** A copy of an element's vector. */
  public static float[] vector(Space space, int element) {
    int slot = space.slots()[element];
    return space.blocks()[slot / WIDTH].get(slot % WIDTH);
  }
}
