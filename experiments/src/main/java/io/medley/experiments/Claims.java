package io.medley.experiments;

import static io.medley.experiments.Contender.ADAPTIVE;
import static io.medley.experiments.Contender.ADAPTIVE_KEEPING_ALL;
import static io.medley.experiments.Contender.BASELINES;
import static io.medley.experiments.Contender.PLUS;
import static io.medley.experiments.Contender.RANDOM;
import static io.medley.experiments.Contender.REPEATED;
import static io.medley.experiments.Contender.SGS;
import static io.medley.experiments.Contender.TWIN;
import static io.medley.experiments.Contender.eager;

import io.medley.experiments.Claim.Bar;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;

/** The claims of section 7 of the paper, each turned into a test on a ratio of means. */
final class Claims {
  /** Sums of the same set in another order differ by less than this. */
  private static final double ROUNDING = 1e-9;

  private static final Bar MATCHING = new Bar("at least 0.99", 0.99, Double.POSITIVE_INFINITY);
  private static final Bar FREE = new Bar("at most 1.1", 0, 1.1);
  private static final Bar MORE = new Bar("above 1", 1 + ROUNDING, Double.POSITIVE_INFINITY);
  private static final Bar LESS = new Bar("below 1", 0, 1 - ROUNDING);
  private static final Bar WORSE = new Bar("at most 0.99", 0, 0.99);
  private static final Bar FAR_LESS = new Bar("at most 0.5", 0, 0.5);
  private static final Bar SLIGHTLY_LESS = new Bar("from 0.9 to below 1", 0.9, 1 - ROUNDING);

  private final Results results;
  private final List<Claim> claims = new ArrayList<>();

  private Claims(Results results) {
    this.results = results;
  }

  static List<Claim> of(Results results) {
    Claims judged = new Claims(results);
    if (results.kind() == StudyKind.SOCIAL) {
      judged.onAdvertising();
    } else {
      judged.onCatalogs();
    }
    judged.onQueries();
    return judged.claims;
  }

  private void onCatalogs() {
    utility(
        "RandomMultiGreedy matches RepeatedGreedy's utility", RANDOM, List.of(REPEATED), MATCHING);
    utility("RandomMultiGreedy beats TwinGreedyFast and FastSGS", RANDOM, List.of(TWIN, SGS), MORE);
    utility("RepeatedGreedy beats TwinGreedyFast and FastSGS", REPEATED, List.of(TWIN, SGS), MORE);
    if (results.kind() == StudyKind.IMAGES) {
      utility("TwinGreedyFast is much worse than FastSGS", TWIN, List.of(SGS), WORSE);
      queries("RepeatedGreedy needs far fewer queries than FastSGS", REPEATED, SGS, FAR_LESS);
    }
  }

  private void onAdvertising() {
    List<String> leaders = List.of(PLUS, REPEATED, TWIN);
    utility("The plus form matches RepeatedGreedy's utility", PLUS, List.of(REPEATED), MATCHING);
    utility("TwinGreedyFast matches RepeatedGreedy's utility", TWIN, List.of(REPEATED), MATCHING);
    utility("RandomMultiGreedy is slightly weaker than those", RANDOM, leaders, SLIGHTLY_LESS);
    utility("FastSGS is slightly weaker than those", SGS, leaders, SLIGHTLY_LESS);
    List<String> fixed = List.of(RANDOM, PLUS, REPEATED, TWIN, SGS);
    add("The adaptive policy earns most", "utility", results::utility, ADAPTIVE, fixed, MORE);
    add(
        "The same, when it keeps every pick",
        "utility",
        results::utility,
        ADAPTIVE_KEEPING_ALL,
        fixed,
        MORE);
    utility("The plus form gains utility", PLUS, List.of(RANDOM), MORE);
    queries("That gain is free", PLUS, List.of(RANDOM), FREE);
  }

  /** Laziness changes a baseline's queries a great deal, so both of its forms are judged. */
  private void onQueries() {
    String fewest = "RandomMultiGreedy needs far fewer queries than every baseline";
    queries(fewest, RANDOM, BASELINES.stream().map(Contender::eager).toList(), FAR_LESS);
    queries("The same, with lazy baselines", RANDOM, BASELINES, FAR_LESS);
    queries("TwinGreedyFast needs fewer queries than FastSGS", TWIN, SGS, LESS);
  }

  private void utility(String statement, String subject, List<String> rivals, Bar bar) {
    // Among fixed sets the expected revenue is known exactly, and realisations would only add
    // noise.
    if (results.kind() == StudyKind.SOCIAL) {
      add(statement, "expected utility", results::expectedUtility, subject, rivals, bar);
    } else {
      add(statement, "utility", results::utility, subject, rivals, bar);
    }
  }

  private void queries(String statement, String subject, String rival, Bar bar) {
    queries(statement, eager(subject), List.of(eager(rival)), bar);
    queries("The same, with lazy baselines", subject, List.of(rival), bar);
  }

  private void queries(String statement, String subject, List<String> rivals, Bar bar) {
    add(statement, "queries", results::queries, subject, rivals, bar);
  }

  /** Compares with the strongest rival at each m: the most utility, or the fewest queries. */
  private void add(
      String statement,
      String figure,
      BiFunction<String, Integer, PerSeedValues> sample,
      String subject,
      List<String> rivals,
      Bar bar) {
    int sign = figure.equals("queries") ? -1 : 1;
    String measure =
        "%s of %s over %s%s"
            .formatted(
                figure,
                subject,
                rivals.size() > 1 ? "the best of " : "",
                String.join(", ", rivals));
    claims.add(
        Claim.judge(
            statement,
            measure,
            bar,
            results.sizes(),
            size ->
                sample
                    .apply(subject, size)
                    .over(
                        rivals.stream()
                            .map(rival -> sample.apply(rival, size))
                            .max(Comparator.comparingDouble(each -> sign * each.mean()))
                            .orElseThrow())));
  }
}
