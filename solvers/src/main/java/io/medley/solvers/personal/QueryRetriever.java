package io.medley.solvers.personal;

import java.util.List;

/** The items whose features point the same way as a query's vector. */
final class QueryRetriever implements Retriever {
  /** So much that the query decides, and a user's taste only orders items that match alike. */
  private static final double WEIGHT = 25;

  private final VectorSearch content;
  private final float[] direction;

  QueryRetriever(VectorSearch content, float[] query) {
    this.content = content;
    direction = query.clone();
    Vectors.normalize(direction);
  }

  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return content.best(query, direction, 0, count);
      }

      @Override
      public double score(int item) {
        return content.vectors().cosine(direction, item);
      }

      @Override
      public List<Signal> signals() {
        return List.of(Signal.shared("query", WEIGHT, WEIGHT, this::score));
      }
    };
  }
}
