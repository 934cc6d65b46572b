package io.medley.solvers;

import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.List;

/** The definitions, written plainly in double precision, sharing no code with the product. */
public final class Formulas {
  private Formulas() {}

  public static double similarity(Similarity kind, float[] u, float[] v) {
    if (kind instanceof Similarity.ExpDistance exp) {
      double squares = 0;
      for (int d = 0; d < u.length; d++) {
        squares += Math.pow((double) u[d] - v[d], 2);
      }
      return Math.exp(-exp.decay() * Math.sqrt(squares));
    }
    return Math.max(0, cosine(u, v));
  }

  static double cosine(float[] u, float[] v) {
    double norms = Math.sqrt(dot(u, u) * dot(v, v));
    return norms == 0 ? 0 : dot(u, v) / norms;
  }

  static double sum(Similarity kind, List<CatalogItem> some, List<CatalogItem> others) {
    double sum = 0;
    for (CatalogItem u : some) {
      for (CatalogItem v : others) {
        sum += similarity(kind, u.features(), v.features());
      }
    }
    return sum;
  }

  static double cover(Similarity kind, List<CatalogItem> all, List<CatalogItem> set) {
    return all.stream()
        .mapToDouble(
            u ->
                set.stream()
                    .mapToDouble(v -> similarity(kind, u.features(), v.features()))
                    .max()
                    .orElse(0))
        .sum();
  }

  static double graphCut(Similarity kind, List<CatalogItem> all, List<CatalogItem> set) {
    return sum(kind, all, set) - sum(kind, set, set);
  }

  static double facilityLocation(Similarity kind, List<CatalogItem> all, List<CatalogItem> set) {
    return cover(kind, all, set) - sum(kind, set, set) / Math.max(1, all.size());
  }

  static double pairs(Similarity kind, List<CatalogItem> set) {
    double sum = 0;
    for (int i = 0; i < set.size(); i++) {
      sum += sum(kind, set.subList(0, i), List.of(set.get(i)));
    }
    return sum;
  }

  static double closestPair(Similarity kind, List<CatalogItem> set) {
    double closest = 0;
    for (int i = 0; i < set.size(); i++) {
      for (int j = 0; j < i; j++) {
        closest = Math.max(closest, similarity(kind, set.get(i).features(), set.get(j).features()));
      }
    }
    return closest;
  }

  /** The cover of labels at a diversity of 1, where each label has the same weight. */
  static double labelCover(List<CatalogItem> candidates, List<CatalogItem> set, int rank) {
    List<String> labels = candidates.stream().flatMap(i -> i.labels().stream()).distinct().toList();
    double cover = 0;
    for (String label : labels) {
      double held =
          set.stream()
              .filter(i -> i.labels().contains(label))
              .mapToDouble(i -> 1.0 / i.labels().size())
              .sum();
      cover += 4 * Math.max(1, (double) rank / labels.size()) * Math.log(1 + 5 * held);
    }
    return cover;
  }

  /** The base-2 logarithm of det(I + K), by Gaussian elimination. */
  static double logDet(Similarity kind, List<CatalogItem> set) {
    int n = set.size();
    double[][] matrix = new double[n][n];
    for (int i = 0; i < n * n; i++) {
      float[] u = set.get(i / n).features();
      float[] v = set.get(i % n).features();
      double kernel =
          kind instanceof Similarity.Cosine ? (1 + cosine(u, v)) / 2 : similarity(kind, u, v);
      matrix[i / n][i % n] = i / n == i % n ? 2 : kernel;
    }
    double determinant = 1;
    for (int pivot = 0; pivot < n; pivot++) {
      determinant *= matrix[pivot][pivot];
      for (int row = pivot + 1; row < n; row++) {
        double factor = matrix[row][pivot] / matrix[pivot][pivot];
        for (int column = pivot; column < n; column++) {
          matrix[row][column] -= factor * matrix[pivot][column];
        }
      }
    }
    return Math.log(determinant) / Math.log(2);
  }

  private static double dot(float[] u, float[] v) {
    double dot = 0;
    for (int d = 0; d < u.length; d++) {
      dot += (double) u[d] * v[d];
    }
    return dot;
  }
}
