package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Arithmetic on single vectors, in a fixed order, so that every machine gives the same bits. */
@Internal
public final class Vectors {
  private Vectors() {}

  public static float dot(float[] a, float[] b) {
    // Four sums, since each addition would otherwise wait for the last.
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double length(float[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  public static double sum(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum;
  }

  /** Gives the vector length 1, unless it is zero. */
  public static void normalize(float[] vector) {
    double length = length(vector);
    for (int i = 0; i < vector.length && length > 0; i++) {
      vector[i] = (float) (vector[i] / length);
    }
  }

  public static float @Nullable [] scaled(float @Nullable [] vector, float factor) {
    if (vector == null) {
      return null;
    }
    float[] scaled = new float[vector.length];
    addScaled(scaled, factor, vector);
    return scaled;
  }

  public static void addScaled(float[] sum, float factor, float[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }

  /** A vector of this length whose direction depends on the name alone. */
  public static float[] seededBy(String name, int dimension, double length) {
    // Random's algorithm is specified, but near seeds give near first draws, so the seed is mixed.
    long seed = name.hashCode() * 0x9e3779b97f4a7c15L;
    Random random = new Random(seed ^ (seed >>> 29));
    float[] direction = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      direction[i] = random.nextFloat() - 0.5f;
    }
    float[] vector = new float[dimension];
    addScaled(vector, (float) (length / length(direction)), direction);
    return vector;
  }
}
