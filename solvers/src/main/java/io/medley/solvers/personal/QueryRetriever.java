package io.medley.solvers.personal;

import io.medley.solvers.similarity.Projections;
import java.util.List;

/** The items whose features point the same way as a query's vector. */
final class QueryRetriever implements Retriever {
  /** So much that the query decides, and a user's taste only orders items that match alike. */
  private static final double WEIGHT = 25;

  private final ItemVectors vectors;
  private final float[] direction;

  QueryRetriever(ItemVectors vectors, float[] query) {
    this.vectors = vectors;
    direction = query.clone();
    Vectors.normalize(direction);
  }

  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        float[] dots = Projections.dots(vectors.space(), direction);
        int[] slots = vectors.space().slots();
        float[] cosines = new float[slots.length];
        for (int item = 0; item < cosines.length; item++) {
          cosines[item] = dots[slots[item]] * vectors.inverseNorms()[item];
        }
        return query.best(cosines, count, Double.NEGATIVE_INFINITY);
      }

      @Override
      public double score(int item) {
        return Vectors.dot(direction, vectors.get(item)) * vectors.inverseNorms()[item];
      }

      @Override
      public List<Signal> signals() {
        return List.of(Signal.shared("query", WEIGHT, WEIGHT, this::score));
      }
    };
  }
}
