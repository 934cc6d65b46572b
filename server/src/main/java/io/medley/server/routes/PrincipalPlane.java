package io.medley.server.routes;

import java.util.List;
import java.util.SplittableRandom;

/**
 * The plane in which a sample of vectors varies most: its first two principal components. Vectors
 * of more than two dimensions are taken at length 1, as cosine similarity sees them.
 */
final class PrincipalPlane {
  private static final int ITERATIONS = 25;

  private final float[] mean;
  private final float[][] axes = new float[2][];

  /** Fits by power iteration, at a cost linear in both the sample and the dimension. */
  PrincipalPlane(List<float[]> sample, int dimension) {
    mean = new float[dimension];
    for (float[] vector : sample) {
      add(mean, scale(vector) / sample.size(), vector);
    }
    List<float[]> rows = sample.stream().map(this::centred).toList();
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < axes.length; k++) {
      float[] axis = new float[dimension];
      for (int i = 0; i < dimension; i++) {
        axis[i] = (float) random.nextDouble(-1, 1);
      }
      for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        axis = step(rows, axis);
      }
      axes[k] = axis;
      for (float[] row : rows) {
        add(row, -dot(row, axis), axis);
      }
    }
  }

  int dimension() {
    return mean.length;
  }

  /** The vector's two coordinates. */
  float[] place(float[] vector) {
    float[] row = centred(vector);
    return new float[] {(float) dot(row, axes[0]), (float) dot(row, axes[1])};
  }

  private float[] centred(float[] vector) {
    float[] row = new float[mean.length];
    add(row, scale(vector), vector);
    add(row, -1, mean);
    return row;
  }

  private static float[] step(List<float[]> rows, float[] axis) {
    double[] weights = rows.stream().mapToDouble(row -> dot(row, axis)).toArray();
    double largest = 0;
    for (double weight : weights) {
      largest = Math.max(largest, Math.abs(weight));
    }
    float[] sum = new float[axis.length];
    // Scaled, because features can be large enough for their squares to overflow a float.
    for (int i = 0; i < weights.length && largest > 0; i++) {
      add(sum, weights[i] / largest, rows.get(i));
    }
    float[] unit = new float[axis.length];
    add(unit, inverseLength(sum), sum);
    return unit;
  }

  private static double scale(float[] vector) {
    return vector.length > 2 ? inverseLength(vector) : 1;
  }

  private static double inverseLength(float[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    return length < 1e-30 ? 0 : 1 / length;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  private static void add(float[] to, double factor, float[] vector) {
    float single = (float) factor;
    for (int i = 0; i < to.length; i++) {
      to[i] += single * vector[i];
    }
  }
}
