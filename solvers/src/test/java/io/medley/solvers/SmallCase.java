package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Objective;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A random selection small enough to try every set. */
record SmallCase(List<CatalogItem> items, Options options) {
  static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  static SmallCase withLimits(Random random) {
    Options.Builder options =
        Options.builder()
            .size(1 + random.nextInt(6))
            .objective(ObjectiveKind.values()[random.nextInt(ObjectiveKind.values().length)])
            .similarity(RandomItems.similarity(random))
            .diversity(random.nextInt(5) / 4.0)
            .seed(random.nextLong())
            .refine(random.nextBoolean());
    for (String key : List.of("a", "b", "s:*", "*")) {
      if (random.nextBoolean()) {
        options.limit(key, random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(2));
      }
    }
    return new SmallCase(
        RandomItems.of(random, 1 + random.nextInt(10), 1 + random.nextInt(4)), options.build());
  }

  static SmallCase withControls(Random random) {
    SmallCase plain = withLimits(random);
    Options.Builder options = plain.options.toBuilder();
    options.algorithm(Algorithms.names().get(random.nextInt(Algorithms.names().size())));
    List<CatalogItem> items = new ArrayList<>();
    int pins = 0;
    for (CatalogItem item : plain.items) {
      int lot = random.nextInt(14);
      items.add(lot < 2 ? item.withExpiry(NOW.plusSeconds(lot)) : item);
      if (lot == 2 && pins++ < plain.options.size()) {
        options.pin(item.id());
      } else if (lot == 3) {
        options.exclude(item.id());
      }
    }
    for (String label : RandomItems.LABELS) {
      Integer limit = plain.options.limits().limitOf(label);
      int most = Math.min(plain.options.size(), limit == null ? 2 : limit);
      if (random.nextInt(4) == 0) {
        options.atLeast(label, random.nextInt(most + 1));
      }
      if (random.nextInt(10) == 0) {
        options.only(label);
      }
    }
    options.maxSimilarity(random.nextInt(3) == 0 ? 0.05 + random.nextInt(10) / 10.0 : null);
    Double budget = random.nextInt(3) == 0 ? random.nextInt(9) / 2.0 : null;
    boolean anyCost = items.stream().anyMatch(item -> item.cost() > 0);
    return new SmallCase(items, options.budget(anyCost ? budget : null).build());
  }

  Selector selector() {
    return Selector.of(Catalog.of(items)).options(options).at(NOW);
  }

  List<CatalogItem> live() {
    return items.stream()
        .filter(item -> item.expiresAt() == null || item.expiresAt().isAfter(NOW))
        .toList();
  }

  List<CatalogItem> candidates() {
    return live().stream()
        .filter(item -> !options.exclusions().contains(item.id()))
        .filter(
            item ->
                options.only().isEmpty()
                    || options.pins().contains(item.id())
                    || !Collections.disjoint(options.only(), item.labels()))
        .toList();
  }

  List<CatalogItem> itemsOf(Solution solution) {
    return solution.ids().stream().map(id -> items.get(Integer.parseInt(id))).toList();
  }

  /** Whether a set meets every control; a floor asks for no more than the candidates can give. */
  boolean allows(List<CatalogItem> set) {
    for (String label : RandomItems.LABELS) {
      Integer limit = options.limits().limitOf(label);
      long available = count(candidates().stream().filter(item -> !barred(item)).toList(), label);
      long floor = Math.min(available, options.atLeast().getOrDefault(label, 0));
      if ((limit != null && count(set, label) > limit) || count(set, label) < floor) {
        return false;
      }
    }
    return set.size() <= options.size()
        && (options.maxSimilarity() == null
            || Formulas.closestPair(options.similarity(), set) <= options.maxSimilarity())
        && candidates().containsAll(set)
        && set.stream().map(CatalogItem::id).toList().containsAll(options.pins())
        && (options.budget() == null
            || set.stream().mapToDouble(CatalogItem::cost).sum() <= options.budget());
  }

  List<List<CatalogItem>> allowedSets() {
    List<CatalogItem> candidates = candidates();
    return IntStream.range(0, 1 << candidates.size())
        .filter(mask -> Integer.bitCount(mask) <= options.size())
        .mapToObj(
            mask ->
                IntStream.range(0, candidates.size())
                    .filter(i -> (mask >> i & 1) == 1)
                    .mapToObj(candidates::get)
                    .toList())
        .filter(this::allows)
        .toList();
  }

  double optimum() {
    return Collections.max(values());
  }

  /** The value of each allowed set. */
  List<Double> values() {
    Objective objective = selector().problem().objective();
    List<CatalogItem> candidates = candidates();
    return allowedSets().stream()
        .map(set -> objective.of(set.stream().mapToInt(candidates::indexOf).toArray()).value())
        .toList();
  }

  private boolean barred(CatalogItem item) {
    return item.labels().stream()
        .map(options.limits()::limitOf)
        .anyMatch(Integer.valueOf(0)::equals);
  }

  private static long count(List<CatalogItem> set, String label) {
    return set.stream().filter(item -> item.labels().contains(label)).count();
  }
}
