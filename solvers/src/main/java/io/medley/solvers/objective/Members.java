package io.medley.solvers.objective;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.PairCost;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Space;
import io.medley.solvers.similarity.Tiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The members of a set in order, with their vectors side by side, to compare others with. */
final class Members {
  private static final ThreadLocal<Block> QUERY = ThreadLocal.withInitial(() -> new Block(0));

  private final Space space;
  private final List<Block> blocks = new ArrayList<>();
  private int[] elements = new int[16];
  private int size;

  Members(Space space) {
    this.space = space;
  }

  /** The calling thread's block for one vector, holding this element's until the next call. */
  static Block query(Space space, int element) {
    Block query = QUERY.get();
    if (query.dimension() != space.dimension()) {
      query = new Block(space.dimension());
      QUERY.set(query);
    }
    space.copy(element, query, 0);
    return query;
  }

  int size() {
    return size;
  }

  int[] toArray() {
    return Arrays.copyOf(elements, size);
  }

  void add(int element) {
    if (size == elements.length) {
      elements = Arrays.copyOf(elements, 2 * size);
    }
    if (size == blocks.size() * WIDTH) {
      blocks.add(new Block(space.dimension()));
    }
    space.copy(element, blocks.get(size / WIDTH), size % WIDTH);
    elements[size++] = element;
  }

  /** An element's similarity to the nearest member; 0 without any. */
  double nearest(int element) {
    int nearest = 0;
    Block query = query(space, element);
    for (Block block : blocks) {
      Tiles tile = Tiles.ofThread().compare(space.similarity(), query, block);
      for (int lane = 0; lane < block.count(); lane++) {
        nearest = Math.max(nearest, tile.get(0, lane));
      }
    }
    return nearest * Tiles.UNIT;
  }

  /** The fixed-point cost of an element's pairs with the members. */
  long costSum(int element, PairCost cost) {
    long[] sum = {0};
    Block query = query(space, element);
    for (Block block : blocks) {
      Tiles.ofThread().compare(space.similarity(), query, block).toCosts(cost).addRowSums(sum, 0);
    }
    return sum[0];
  }

  /**
   * A positive semidefinite kernel between an element and each member, from 0 to 1: {@code
   * exp-distance} itself, or {@code (1 + cosine) / 2}, since the clamped cosine is not one.
   */
  double[] kernel(int element) {
    double[] values = new double[size + 1];
    Block query = query(space, element);
    boolean cosine = space.similarity() instanceof Similarity.Cosine;
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      Tiles tile = Tiles.ofThread().compare(space.similarity(), query, block);
      for (int lane = 0; lane < block.count(); lane++) {
        values[b * WIDTH + lane] =
            cosine
                ? 0.5
                    + 0.5
                        * tile.dot(0, lane)
                        * ((double) query.inverseNorm(0) * block.inverseNorm(lane))
                : tile.get(0, lane) * Tiles.UNIT;
      }
    }
    for (int i = 0; i < size; i++) {
      // The diagonal is 1 for a zero vector too.
      values[i] = elements[i] == element ? 1 : values[i];
    }
    return values;
  }
}
