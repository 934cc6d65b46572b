package io.medley.embedders;

/** How alike an embedder finds two things. */
final class Cosine {
  private Cosine() {}

  static double of(Embedder embedder, String one, String other) {
    return of(embedder, Content.of(one), Content.of(other));
  }

  /** For an embedder whose vectors have length 1. */
  static double of(Embedder embedder, Content one, Content other) {
    float[] a = embedder.embed(one);
    float[] b = embedder.embed(other);
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
