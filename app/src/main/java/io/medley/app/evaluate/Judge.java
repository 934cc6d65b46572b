package io.medley.app.evaluate;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.personal.Profile;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Tiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Scores the sets that a method gives the test users. */
final class Judge {
  private record Case(List<String> set, Set<String> relevant) {}

  private final List<TestUser> users;
  private final Candidates items;
  private final int size;

  Judge(List<TestUser> users, Candidates items, int size) {
    this.users = users;
    this.items = items;
    this.size = size;
  }

  /** The method sees a user's training history alone, and is called from several threads. */
  Scores score(Function<Profile, List<String>> method) {
    return scoreEach(profile -> List.of(method.apply(profile))).get(0);
  }

  /** As {@link #score}, for methods that share work: each user gets one set from each. */
  List<Scores> scoreEach(Function<Profile, List<List<String>>> methods) {
    List<List<List<String>>> sets =
        users.parallelStream().map(user -> methods.apply(user.profile())).toList();
    List<Scores> scores = new ArrayList<>();
    for (int method = 0; method < sets.get(0).size(); method++) {
      List<Case> cases = new ArrayList<>();
      for (int user = 0; user < users.size(); user++) {
        cases.add(new Case(sets.get(user).get(method), users.get(user).hits()));
      }
      scores.add(measure(cases));
    }
    return scores;
  }

  private Scores measure(List<Case> cases) {
    List<Case> pairs = cases.stream().filter(one -> one.set().size() > 1).toList();
    long shown = cases.stream().flatMap(one -> one.set().stream()).distinct().count();
    return new Scores(
        mean(cases, this::ndcg),
        mean(cases, one -> (double) hits(one).count() / one.relevant().size()),
        mean(pairs, one -> items.space().meanSimilarity(elements(one))),
        mean(pairs, this::maxSimilarity),
        mean(cases, one -> labelCounts(one).size()),
        mean(
            cases,
            one -> labelCounts(one).isEmpty() ? 0 : Collections.max(labelCounts(one).values())),
        (double) shown / Math.max(1, items.size()));
  }

  private double maxSimilarity(Case one) {
    Block[] members = items.space().pack(elements(one));
    int[][] rows = items.space().comparisons().rows(members, members);
    int most = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < i; j++) {
        most = Math.max(most, rows[i][j]);
      }
    }
    return most * Tiles.UNIT;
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
