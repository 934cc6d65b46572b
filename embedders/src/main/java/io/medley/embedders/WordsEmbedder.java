package io.medley.embedders;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Weighted words, hashed into a vector of fixed length.
 *
 * <p>A weight comes from the word itself and from its count in this item, and never from the other
 * items, as TF-IDF's would. So a vector never has to be made again as the catalogue changes, and is
 * the same whether items come in a file or one at a time.
 */
final class WordsEmbedder implements Embedder {
  private static final int DIMENSION = 1_024;
  private static final int TITLE_COUNTS_AS = 2;

  // With one place each, two terms that shared it would be the same term.
  private static final int PLACES_PER_TERM = 4;

  @Override
  public String name() {
    return "words";
  }

  @Override
  public int dimension() {
    return DIMENSION;
  }

  @Override
  public Medium medium() {
    return Medium.TEXT;
  }

  @Override
  public float[] embed(Content content) {
    Map<Terms.Term, Integer> counts = new LinkedHashMap<>();
    Terms.of(Content.plain(content.title()))
        .forEach(term -> counts.merge(term, TITLE_COUNTS_AS, Integer::sum));
    Terms.of(Content.plain(content.description()))
        .forEach(term -> counts.merge(term, 1, Integer::sum));
    float[] vector = new float[DIMENSION];
    counts.forEach(
        (term, count) -> add(vector, term.text(), term.weight() * (1 + StrictMath.log(count))));
    return Vectors.normalise(vector);
  }

  /** Each place has a sign, so that collisions cancel out on average. */
  private static void add(float[] vector, String term, double weight) {
    long hash = hash(term);
    for (int place = 0; place < PLACES_PER_TERM; place++) {
      hash = mix(hash);
      vector[Math.floorMod(hash, DIMENSION)] += (float) (hash < 0 ? -weight : weight);
    }
  }

  static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash + text.charAt(i));
    }
    return hash;
  }

  /** One step of SplitMix64. Stored vectors depend on it, so it is not left to the JDK. */
  private static long mix(long value) {
    long bits = value + 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
