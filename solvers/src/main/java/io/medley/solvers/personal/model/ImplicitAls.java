package io.medley.solvers.personal.model;

import static io.medley.solvers.personal.Model.DIMENSION;
import static io.medley.solvers.personal.model.Vectors.addScaled;
import static io.medley.solvers.personal.model.Vectors.dot;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.feedback.Log.Matrix;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;

/**
 * Alternating least squares for implicit feedback, with a few conjugate-gradient steps a row. It
 * starts from the items' ids and not from an earlier result, so the vectors are a function of the
 * feedback, and keep no trace of feedback that was erased.
 */
@Internal
public final class ImplicitAls {
  private static final int SWEEPS = 7;
  private static final int STEPS = 3;

  /** A pair that occurred counts this much more than one that did not. */
  private static final float CONFIDENCE = 2;

  private static final double RIDGE_OVER_NOISE = 1.5;
  private static final float NEGLIGIBLE = 1e-18f;

  private final float ridge;

  private ImplicitAls(Matrix matrix) {
    // The largest singular value of a random matrix of this density: weaker patterns are chance.
    double noise =
        Math.sqrt((double) matrix.pairs() / matrix.itemsOfUser().length)
            + Math.sqrt((double) matrix.pairs() / matrix.usersOfItem().length);
    ridge = (float) (RIDGE_OVER_NOISE * noise);
  }

  /**
   * The items' vectors, whitened: a least-squares fit of a user then ranks items as the plain sum
   * of that user's items does, so a taste needs no linear solve.
   */
  public static float[][] itemVectors(Matrix matrix) {
    ImplicitAls als = new ImplicitAls(matrix);
    float[][] users = new float[matrix.itemsOfUser().length][DIMENSION];
    float[][] items = new float[matrix.ids().length][];
    Arrays.setAll(items, item -> Vectors.seededBy(matrix.ids()[item], DIMENSION, 0.6));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      als.fit(users, matrix.itemsOfUser(), items);
      als.fit(items, matrix.usersOfItem(), users);
    }
    double[][] root = cholesky(gram(items, als.ridge));
    for (float[] item : items) {
      divide(item, root);
    }
    return items;
  }

  private void fit(float[][] rows, int[][] partners, float[][] fixed) {
    float[][] gram = gram(fixed, ridge);
    for (int row = 0; row < rows.length; row++) {
      Cancellation.check();
      improve(rows[row], partners[row], fixed, gram);
    }
  }

  private static void improve(float[] row, int[] partners, float[][] fixed, float[][] gram) {
    float[] residual = new float[DIMENSION];
    for (int d = 0; d < DIMENSION; d++) {
      residual[d] = -dot(gram[d], row);
    }
    for (int partner : partners) {
      addScaled(residual, 1 + CONFIDENCE - CONFIDENCE * dot(fixed[partner], row), fixed[partner]);
    }
    float[] direction = residual.clone();
    float[] product = new float[DIMENSION];
    float error = dot(residual, residual);
    for (int step = 0; step < STEPS && error > NEGLIGIBLE; step++) {
      for (int d = 0; d < DIMENSION; d++) {
        product[d] = dot(gram[d], direction);
      }
      for (int partner : partners) {
        addScaled(product, CONFIDENCE * dot(fixed[partner], direction), fixed[partner]);
      }
      float stride = error / dot(direction, product);
      addScaled(row, stride, direction);
      addScaled(residual, -stride, product);
      float left = dot(residual, residual);
      float carried = left / error;
      for (int d = 0; d < DIMENSION; d++) {
        direction[d] = residual[d] + carried * direction[d];
      }
      error = left;
    }
  }

  /** VᵀV with the ridge on its diagonal. */
  private static float[][] gram(float[][] vectors, float ridge) {
    double[][] sums = new double[DIMENSION][DIMENSION];
    for (float[] vector : vectors) {
      for (int i = 0; i < DIMENSION; i++) {
        for (int j = 0; j <= i; j++) {
          sums[i][j] += (double) vector[i] * vector[j];
        }
      }
    }
    float[][] gram = new float[DIMENSION][DIMENSION];
    for (int i = 0; i < DIMENSION; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = (float) sums[i][j];
        gram[j][i] = gram[i][j];
      }
      gram[i][i] += ridge;
    }
    return gram;
  }

  /** Replaces each of the targets t by the x for which (VᵀV + ridge) x = t, where V is the rows. */
  static void regress(float[][] rows, float ridge, float[][] targets) {
    double[][] root = cholesky(gram(rows, ridge));
    for (float[] target : targets) {
      divide(target, root);
      for (int i = DIMENSION - 1; i >= 0; i--) {
        double rest = target[i];
        for (int k = i + 1; k < DIMENSION; k++) {
          rest -= root[k][i] * target[k];
        }
        target[i] = (float) (rest / root[i][i]);
      }
    }
  }

  private static double[][] cholesky(float[][] matrix) {
    double[][] root = new double[DIMENSION][DIMENSION];
    for (int i = 0; i < DIMENSION; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j];
        for (int k = 0; k < j; k++) {
          rest -= root[i][k] * root[j][k];
        }
        root[i][j] = i == j ? Math.sqrt(rest) : rest / root[j][j];
      }
    }
    return root;
  }

  /** Forward substitution, in place. */
  private static void divide(float[] vector, double[][] root) {
    for (int i = 0; i < DIMENSION; i++) {
      double rest = vector[i];
      for (int k = 0; k < i; k++) {
        rest -= root[i][k] * vector[k];
      }
      vector[i] = (float) (rest / root[i][i]);
    }
  }
}
