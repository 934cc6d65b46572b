package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import java.util.Arrays;

/** Sparse matrices of zeros and ones, in which each row lists its columns. */
@Internal
public final class Rows {
  private Rows() {}

  /** For each column, its rows in rising order. */
  public static int[][] transpose(int[][] rows, int columns) {
    int[] counts = new int[columns];
    for (int[] row : rows) {
      for (int column : row) {
        counts[column]++;
      }
    }
    int[][] transposed = new int[columns][];
    Arrays.setAll(transposed, column -> new int[counts[column]]);
    for (int row = rows.length - 1; row >= 0; row--) {
      for (int column : rows[row]) {
        transposed[column][--counts[column]] = row;
      }
    }
    return transposed;
  }
}
