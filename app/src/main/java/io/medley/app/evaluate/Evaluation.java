package io.medley.app.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.app.chart.Axis;
import io.medley.app.chart.LineChart;
import io.medley.app.chart.Point;
import io.medley.app.chart.Series;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Medley's scores beside two plain methods, which heed no limits.
 *
 * @param byDiversity Medley's scores, at the diversity that was asked for and perhaps at others
 */
record Evaluation(
    Options options,
    int users,
    int items,
    SortedMap<Double, Scores> byDiversity,
    Scores topN,
    Scores mostPopular) {
  private static final List<Double> DIAL = List.of(0.0, 0.25, 0.5, 0.75, 1.0);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Selects for every user who has something to foresee; with a curve, all along the dial. */
  static Evaluation of(LearnedCatalog catalog, Split split, Options options, boolean curve) {
    Judge judge = new Judge(split, catalog.snapshot(), options);
    SortedMap<Double, Scores> byDiversity = new TreeMap<>();
    boolean dialled =
        Set.of(ObjectiveKind.BALANCED, ObjectiveKind.LOG_DET).contains(options.objective());
    for (double diversity : curve && dialled ? DIAL : List.<Double>of()) {
      byDiversity.put(
          diversity, score(catalog, judge, options.toBuilder().diversity(diversity).build()));
    }
    byDiversity.computeIfAbsent(options.diversity(), asked -> score(catalog, judge, options));
    Recommender plain = catalog.recommender(options);
    List<String> popular = byPopularity(split).stream().filter(catalog.sent()::contains).toList();
    return new Evaluation(
        options,
        split.relevant().size(),
        catalog.sent().size(),
        byDiversity,
        judge.score(history -> plain.top(history, options.size())),
        judge.score(
            history ->
                popular.stream().filter(id -> !history.holds(id)).limit(options.size()).toList()));
  }

  String json() {
    ObjectNode root = JSON.valueToTree(asked());
    root.put("size", options.size()).put("diversity", options.diversity());
    root.put("users", users).put("catalogSize", items);
    root.putObject("baselines").putPOJO("mostPopular", mostPopular).putPOJO("topN", topN);
    ArrayNode curve = root.putArray("curve");
    byDiversity.forEach(
        (diversity, scores) ->
            curve
                .addObject()
                .put("diversity", diversity)
                .setAll(JSON.<ObjectNode>valueToTree(scores)));
    return root + "\n";
  }

  String table() {
    StringBuilder table = new StringBuilder();
    table.append(
        String.format(
            Locale.ROOT,
            "%-26s %8s %10s %11s %7s %10s %9s%n",
            "",
            "nDCG@" + options.size(),
            "recall@" + options.size(),
            "similarity",
            "genres",
            "commonest",
            "coverage"));
    byDiversity.forEach(
        (diversity, scores) -> {
          String mark = diversity == options.diversity() ? "> " : "  ";
          table.append(row(mark + "Medley, diversity " + plain(diversity), scores));
        });
    table
        .append(row("  plain top-N, no limits", topN))
        .append(row("  most popular, no limits", mostPopular));
    return table
        + String.format(
            Locale.ROOT,
            """

            Means over the %,d users who liked something in the held-out last fifth of their history.
            similarity: of two members of a set      genres: different labels in a set
            commonest: members with its commonest label      coverage: of %,d items, by all sets
            """,
            users,
            items);
  }

  LineChart chart() {
    return new LineChart(
        "Accuracy against diversity",
        Axis.linear("variety within a set: 1 - mean similarity"),
        Axis.linear("nDCG@" + options.size()),
        List.of(
            new Series(
                "Medley, diversity "
                    + byDiversity.keySet().stream()
                        .map(Evaluation::plain)
                        .collect(Collectors.joining(", ")),
                0,
                byDiversity.values().stream().map(Evaluation::point).toList()),
            new Series("plain top-N", 2, List.of(point(topN))),
            new Series("most popular", 6, List.of(point(mostPopular)))));
  }

  private Scores asked() {
    return Objects.requireNonNull(byDiversity.get(options.diversity()));
  }

  private static Scores score(LearnedCatalog catalog, Judge judge, Options options) {
    Recommender recommender = catalog.recommender(options);
    return judge.score(history -> recommender.select(history, List.of()).ids());
  }

  private static List<String> byPopularity(Split split) {
    return split.training().values().stream()
        .map(History::reactions)
        .flatMap(List::stream)
        .filter(Reaction::showsInterest)
        .collect(Collectors.groupingBy(Reaction::item, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Point point(Scores scores) {
    return new Point(1 - scores.meanSimilarity(), scores.ndcg());
  }

  private static String row(String method, Scores scores) {
    return String.format(
        Locale.ROOT,
        "%-26s %8.4f %10.4f %11.3f %7.1f %10.1f %8.1f%%%n",
        method,
        scores.ndcg(),
        scores.recall(),
        scores.meanSimilarity(),
        scores.genres(),
        scores.commonestGenre(),
        100 * scores.coverage());
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
