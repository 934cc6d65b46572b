package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.Internal;

/** Plain linear algebra between a space and one vector outside it. */
@Internal
public final class Projections {
  private Projections() {}

  /** By slot, the dot product of each vector and the query. */
  public static float[] dots(Space space, float[] query) {
    Block[] blocks = space.blocks();
    Block queries = new Block(query.length);
    queries.set(0, query);
    float[] tile = new float[WIDTH];
    float[] dots = new float[blocks.length * WIDTH];
    for (int b = 0; b < blocks.length; b++) {
      Kernels.BEST.dots(queries, 1, blocks[b], tile);
      System.arraycopy(tile, 0, dots, b * WIDTH, WIDTH);
    }
    return dots;
  }

  /** A copy of an element's vector. */
  public static float[] vector(Space space, int element) {
    int slot = space.slots()[element];
    return space.blocks()[slot / WIDTH].get(slot % WIDTH);
  }
}
