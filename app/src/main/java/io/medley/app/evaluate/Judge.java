package io.medley.app.evaluate;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.History;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Scores the sets that a method gives the users of a split. */
final class Judge {
  private record Case(List<String> set, Set<String> relevant) {}

  private final Split split;
  private final Candidates items;
  private final int size;

  Judge(Split split, Snapshot catalog, Options options) {
    this.split = split;
    items = Candidates.of(catalog, options.similarity(), Set.of(), Set.of(), Set.of());
    size = options.size();
  }

  /** The method sees a user's training history alone, and is called from several threads. */
  Scores score(Function<History, List<String>> method) {
    List<Case> cases =
        List.copyOf(split.relevant().entrySet()).parallelStream()
            .map(u -> new Case(method.apply(split.training().get(u.getKey())), u.getValue()))
            .toList();
    List<Case> pairs = cases.stream().filter(one -> one.set().size() > 1).toList();
    long shown = cases.stream().flatMap(one -> one.set().stream()).distinct().count();
    return new Scores(
        mean(cases, this::ndcg),
        mean(cases, one -> (double) hits(one).count() / one.relevant().size()),
        mean(pairs, one -> items.space().meanSimilarity(elements(one))),
        mean(cases, one -> labelCounts(one).size()),
        mean(
            cases,
            one -> labelCounts(one).isEmpty() ? 0 : Collections.max(labelCounts(one).values())),
        (double) shown / Math.max(1, items.size()));
  }

  private double ndcg(Case one) {
    return gain(hits(one)) / gain(IntStream.range(0, Math.min(size, one.relevant().size())));
  }

  private static IntStream hits(Case one) {
    return IntStream.range(0, one.set().size())
        .filter(place -> one.relevant().contains(one.set().get(place)));
  }

  private static double gain(IntStream places) {
    return places.mapToDouble(place -> 1 / Math.log(place + 2)).sum();
  }

  private int[] elements(Case one) {
    return one.set().stream().mapToInt(items::find).toArray();
  }

  private Map<String, Integer> labelCounts(Case one) {
    Map<String, Integer> counts = new HashMap<>();
    for (int element : elements(one)) {
      items.get(element).labels().names().forEach(label -> counts.merge(label, 1, Integer::sum));
    }
    return counts;
  }

  private static double mean(List<Case> cases, ToDoubleFunction<Case> measure) {
    return cases.stream().mapToDouble(measure).average().orElse(0);
  }
}
