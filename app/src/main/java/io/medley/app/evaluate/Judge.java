package io.medley.app.evaluate;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Tiles;
import io.medley.tables.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Scores the sets that several methods give the test users. */
final class Judge {
  /** Progress is reported after each so many users. */
  private static final int BATCH = 128;

  /** A mean is within this many standard errors of the truth, 95 times in 100. */
  private static final double STANDARD_ERRORS = 1.96;

  /** One user's set from one method; see {@link Scores}. */
  private record Verdict(
      int[] members,
      double ndcg,
      double recall,
      double meanSimilarity,
      double maxSimilarity,
      int labels,
      int commonestLabel) {}

  private final List<TestUser> users;
  private final Candidates items;
  private final int size;

  Judge(List<TestUser> users, Candidates items, int size) {
    this.users = users;
    this.items = items;
    this.size = size;
  }

  /**
   * What each method's sets are worth to each user.
   *
   * @param methods gives a user one set from each method. It sees the user's training history
   *     alone, and is called from several threads
   */
  Verdicts judge(Function<Profile, Map<String, List<String>>> methods, Progress progress) {
    Map<String, List<Verdict>> verdicts = new HashMap<>();
    for (int from = 0; from < users.size(); from += BATCH) {
      List<TestUser> batch = users.subList(from, Math.min(users.size(), from + BATCH));
      for (Map<String, Verdict> ofUser :
          batch.parallelStream()
              .map(user -> judgeAll(methods.apply(user.profile()), user))
              .toList()) {
        ofUser.forEach(
            (method, verdict) ->
                verdicts.computeIfAbsent(method, unused -> new ArrayList<>()).add(verdict));
      }
      progress.reached((double) (from + batch.size()) / users.size());
    }
    return new Verdicts(verdicts);
  }

  /** By method, a verdict for each user. */
  final class Verdicts {
    private final Map<String, List<Verdict>> byMethod;

    private Verdicts(Map<String, List<Verdict>> byMethod) {
      this.byMethod = byMethod;
    }

    int count(Predicate<TestUser> group) {
      return (int) users.stream().filter(group).count();
    }

    /** One method's scores over some of the users. */
    Scores of(String method, Predicate<TestUser> group) {
      List<Verdict> all = Objects.requireNonNull(byMethod.get(method));
      return summarize(
          IntStream.range(0, users.size())
              .filter(user -> group.test(users.get(user)))
              .mapToObj(all::get)
              .toList());
    }
  }

  private Map<String, Verdict> judgeAll(Map<String, List<String>> sets, TestUser user) {
    Map<List<String>, Verdict> known = new HashMap<>();
    Map<String, Verdict> verdicts = new HashMap<>();
    sets.forEach(
        (method, set) ->
            verdicts.put(method, known.computeIfAbsent(set, unused -> judge(set, user.hits()))));
    return verdicts;
  }

  private Verdict judge(List<String> set, Set<String> relevant) {
    int[] members = set.stream().mapToInt(items::find).toArray();
    int[] hits =
        IntStream.range(0, set.size()).filter(i -> relevant.contains(set.get(i))).toArray();
    Map<String, Integer> labels = new HashMap<>();
    int commonest = 0;
    for (int member : members) {
      for (String label : items.get(member).labels().names()) {
        commonest = Math.max(commonest, labels.merge(label, 1, Integer::sum));
      }
    }
    long sum = 0;
    int most = 0;
    Block[] vectors = items.space().pack(members);
    int[][] similarities =
        members.length < 2 ? new int[0][] : items.space().comparisons().rows(vectors, vectors);
    for (int i = 0; i < similarities.length; i++) {
      for (int j = 0; j < i; j++) {
        sum += similarities[i][j];
        most = Math.max(most, similarities[i][j]);
      }
    }
    double pairs = Math.max(1, members.length * (members.length - 1.0) / 2);
    return new Verdict(
        members,
        gain(Arrays.stream(hits)) / gain(IntStream.range(0, Math.min(size, relevant.size()))),
        (double) hits.length / relevant.size(),
        sum * Tiles.UNIT / pairs,
        most * Tiles.UNIT,
        labels.size(),
        commonest);
  }

  private Scores summarize(List<Verdict> all) {
    List<Verdict> withPairs = all.stream().filter(one -> one.members().length > 1).toList();
    BitSet shown = new BitSet();
    all.forEach(one -> Arrays.stream(one.members()).forEach(shown::set));
    double ndcg = mean(all, Verdict::ndcg);
    double variance = mean(all, one -> (one.ndcg() - ndcg) * (one.ndcg() - ndcg));
    return new Scores(
        ndcg,
        STANDARD_ERRORS * Math.sqrt(variance / Math.max(1, all.size() - 1)),
        mean(all, Verdict::recall),
        mean(withPairs, Verdict::meanSimilarity),
        mean(withPairs, Verdict::maxSimilarity),
        mean(all, Verdict::labels),
        mean(all, Verdict::commonestLabel),
        (double) shown.cardinality() / Math.max(1, items.size()));
  }

  private static double gain(IntStream places) {
    return places.mapToDouble(place -> 1 / Math.log(place + 2)).sum();
  }

  private static double mean(List<Verdict> verdicts, ToDoubleFunction<Verdict> measure) {
    return verdicts.stream().mapToDouble(measure).average().orElse(0);
  }
}
