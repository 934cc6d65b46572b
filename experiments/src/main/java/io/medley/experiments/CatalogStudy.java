package io.medley.experiments;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Selector;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.similarity.Similarity;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The film study or the image study: a catalogue objective under label limits. */
final class CatalogStudy implements Study {
  private static final Recipe MOVIES =
      new Recipe(
          ObjectiveKind.GRAPH_CUT,
          Similarity.expDistance(0.2),
          10,
          List.of(),
          List.of(5, 10, 15, 20, 25, 30),
          List.of(10, 20, 40, 80, 160, 320));

  private static final Recipe IMAGES =
      new Recipe(
          ObjectiveKind.FACILITY_LOCATION,
          Similarity.cosine(),
          5,
          List.of("airplane", "automobile", "bird"),
          List.of(3, 6, 9, 12, 15),
          List.of(4, 8, 16, 32));

  /** The paper's settings. Its labels apply only to a catalogue that has them all. */
  private record Recipe(
      ObjectiveKind objective,
      Similarity similarity,
      int limit,
      List<String> only,
      List<Integer> sizes,
      List<Integer> ranks) {}

  private final Recipe recipe;
  private final Snapshot snapshot;
  private final int items;
  private final int limit;
  private final List<String> only;
  private final List<Integer> sizes;

  /** Its objective, with the similarities that it has cached, serves every m. */
  private final Problem largest;

  CatalogStudy(StudyKind kind, ItemSource source, StudyOptions options, Consumer<String> notes) {
    recipe = kind == StudyKind.MOVIES ? MOVIES : IMAGES;
    Catalog catalog = new Catalog();
    Set<String> labels = new HashSet<>();
    notes.accept(source.description());
    try (Progress progress = Progress.bar("reading " + kind)) {
      source
          .read(
              progress,
              (id, item) -> {
                catalog.put(Conversions.catalogItem(id, item));
                labels.addAll(item.getLabels());
              })
          .warnings()
          .forEach(notes);
    }
    if (catalog.size() == 0 || catalog.dimension() == 0) {
      throw new IllegalArgumentException("the " + kind + " study needs items with features");
    }
    for (String label : options.only) {
      if (!labels.contains(label)) {
        throw new IllegalArgumentException(
            "--only " + label + ": no item of the " + kind + " study has that label");
      }
    }
    snapshot = catalog.snapshot();
    items = catalog.size();
    limit = options.limit == null ? recipe.limit() : options.limit;
    only =
        options.only.isEmpty() && labels.containsAll(recipe.only()) ? recipe.only() : options.only;
    sizes = options.sizesOr(recipe.sizes());
    largest = selector(sizes.get(sizes.size() - 1)).limit("*", limit).problem();
  }

  @Override
  public String setting() {
    return "%s with %s similarity over %s items, of which %s are candidates%s. At most %s of each label and m in all."
        .formatted(
            recipe.objective(),
            recipe.similarity().name(),
            NumberText.of(items),
            NumberText.of(largest.size()),
            only.isEmpty() ? "" : " (" + String.join(", ", only) + ")",
            limit);
  }

  @Override
  public List<Integer> sizes() {
    return sizes;
  }

  @Override
  public Problem problem(int size) {
    Problem own = selector(size).limit("*", limit).problem();
    return new Problem(largest.objective(), own.constraint(), largest.keys());
  }

  @Override
  public List<Contender> contenders() {
    return Contender.nonAdaptive();
  }

  @Override
  public double utility(Outcome outcome, int seed) {
    return outcome.value();
  }

  @Override
  public List<Integer> ranks() {
    return recipe.ranks();
  }

  @Override
  public Problem problemOfRank(int rank) {
    return selector(rank).problem();
  }

  private Selector selector(int size) {
    return Selector.of(snapshot)
        .objective(recipe.objective())
        .similarity(recipe.similarity())
        .only(only.toArray(String[]::new))
        .size(size)
        .refine(false);
  }
}
