package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.nearest.IndexKeeper;
import io.medley.solvers.personal.Model;
import io.medley.solvers.similarity.Block;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The longest of a model's item vectors, as many as a search may scan, and whose they are. */
@Internal
public record LongestVectors(List<String> ids, Block[] blocks) {
  private record Measured(String id, float[] vector, double length) {}

  public static LongestVectors of(Map<String, Model.Learned> items) {
    List<Measured> longest =
        items.entrySet().stream()
            .map(one -> measured(one.getKey(), one.getValue().vector()))
            .sorted(Comparator.comparing(Measured::length).reversed().thenComparing(Measured::id))
            .limit(IndexKeeper.MOST_SCANNED)
            .toList();
    return new LongestVectors(
        longest.stream().map(Measured::id).toList(),
        Block.of(longest.size(), place -> longest.get(place).vector()));
  }

  private static Measured measured(String id, float[] vector) {
    return new Measured(id, vector, Vectors.length(vector));
  }
}
