package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Map;

/** The caller's own candidates as a source: it offers all of them, with the caller's scores. */
@Internal
public record GivenScores(Map<Integer, Double> scores) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return scores.keySet().stream()
            .mapToInt(item -> item)
            .filter(item -> !query.excluded().get(item))
            .toArray();
      }

      @Override
      public double score(int item) {
        return scores.getOrDefault(item, 0.0);
      }

      @Override
      public List<String> because(int item) {
        return List.of();
      }
    };
  }
}
