package io.medley.solvers.personal;

import java.util.Arrays;

/** Sparse matrices of zeros and ones, in which each row lists its columns. */
final class Rows {
  private Rows() {}

  /** For each column, its rows in rising order. */
  static int[][] transpose(int[][] rows, int columns) {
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
