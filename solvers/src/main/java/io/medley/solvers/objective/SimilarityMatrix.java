package io.medley.solvers.objective;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Space;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Some elements' fixed-point similarities to each other.
 *
 * @param rows each is by element, is padded to whole blocks, and is not to be changed
 */
record SimilarityMatrix(Space space, IntFunction<int[]> rows) {
  /** One block's rows are worked out together, and others when they are first asked for. */
  static SimilarityMatrix of(Space space) {
    Space compact = space.compact();
    if (compact.blocks().length != 1) {
      return new SimilarityMatrix(compact, new RowCache(compact)::get);
    }
    int[][] rows = compact.comparisons().rows(compact.blocks(), compact.blocks());
    return new SimilarityMatrix(compact, element -> rows[element]);
  }

  /** The matrix of some of a space's elements, taken from that of them all if it is known. */
  static SimilarityMatrix of(Space space, int[] elements, @Nullable SimilarityMatrix known) {
    if (known == null) {
      return of(space.at(elements));
    } else if (Elements.areAll(elements, space.size())) {
      return known;
    }
    int width = Block.needed(elements.length) * Block.WIDTH;
    IntFunction<int[]> rows =
        element -> {
          int[] whole = known.row(elements[element]);
          int[] row = new int[width];
          for (int other = 0; other < elements.length; other++) {
            row[other] = whole[elements[other]];
          }
          return row;
        };
    return new SimilarityMatrix(space.at(elements), kept(rows, elements.length));
  }

  /** The same rows, each worked out once, for one thread at a time. */
  static IntFunction<int[]> kept(IntFunction<int[]> rows, int count) {
    int[][] known = new int[count][];
    return element -> {
      if (known[element] == null) {
        known[element] = rows.apply(element);
      }
      return known[element];
    };
  }

  int[] row(int element) {
    return rows.apply(element);
  }
}
