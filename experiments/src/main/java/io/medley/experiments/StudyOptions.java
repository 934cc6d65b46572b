package io.medley.experiments;

import io.medley.solvers.Options;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of the studies; the defaults are the paper's. */
final class StudyOptions {
  private static final int MOST_SEEDS = 10_000;
  private static final int MOST_PRODUCTS = 1_000;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Seeds, or realisations, at each point (default: 20).")
  int seeds = 20;

  @Option(
      names = "--sizes",
      paramLabel = "M",
      split = ",",
      description = "The values of m to sweep, in place of each study's own.")
  List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "Most items with each label (default: 10 for movies, 5 for images).")
  @Nullable Integer limit;

  @Option(
      names = "--only",
      paramLabel = "LABEL",
      description =
          "Candidates need one of these labels. Images default to airplane, automobile and bird"
              + " where those exist.")
  List<String> only = new ArrayList<>();

  @Option(names = "--products", paramLabel = "N", description = "social: products (default: 5).")
  int products = 5;

  @Option(
      names = "--per-user",
      paramLabel = "N",
      description = "social: most samples for one user (default: 3).")
  int perUser = 3;

  @Option(
      names = "--directed",
      description = "social: a row is one-way influence, and not a friendship.")
  boolean directed;

  void check() {
    requireWithin("--seeds", seeds, MOST_SEEDS);
    requireWithin("--products", products, MOST_PRODUCTS);
    requireWithin("--per-user", perUser, MOST_PRODUCTS);
    sizes.forEach(size -> requireWithin("--sizes", size, Options.MAX_SIZE));
    if (limit != null) {
      requireWithin("--limit", limit, Options.MAX_SIZE);
    }
  }

  List<Integer> sizesOr(List<Integer> usual) {
    return sizes.isEmpty() ? usual : sizes.stream().distinct().sorted().toList();
  }

  private static void requireWithin(String option, int value, int most) {
    if (value < 1 || value > most) {
      throw new IllegalArgumentException(option + " must be from 1 to " + most + ", not " + value);
    }
  }
}
