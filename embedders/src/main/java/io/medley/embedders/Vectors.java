package io.medley.embedders;

/** Arithmetic that the embedders share. Each method changes its array, and returns it. */
final class Vectors {
  private Vectors() {}

  /** Scales the vector to length 1, unless it is all zeros. */
  static float[] normalise(float[] vector) {
    double squares = 0;
    for (float value : vector) {
      squares += (double) value * value;
    }
    double length = Math.sqrt(squares);
    for (int i = 0; i < vector.length && length > 0; i++) {
      vector[i] = (float) (vector[i] / length);
    }
    return vector;
  }

  /** Takes the mean of the values from each. */
  static float[] centre(float[] vector) {
    double sum = 0;
    for (float value : vector) {
      sum += value;
    }
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (float) (vector[i] - sum / vector.length);
    }
    return vector;
  }
}
