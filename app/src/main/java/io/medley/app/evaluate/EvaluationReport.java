package io.medley.app.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.experiments.chart.Axis;
import io.medley.experiments.chart.LineChart;
import io.medley.experiments.chart.Point;
import io.medley.experiments.chart.Series;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** An evaluation as JSON, as a table and as a plot. */
record EvaluationReport(Evaluation result, SplitKind split) {
  private static final ObjectMapper JSON = new ObjectMapper();

  String json() {
    ObjectNode root = JSON.valueToTree(result.asked(result.medley()));
    root.put("size", size()).put("diversity", result.options().diversity());
    root.put("users", result.users()).put("catalogSize", result.items());
    root.put("split", split.toString());
    root.putObject("baselines")
        .putPOJO("mostPopular", result.mostPopular())
        .putPOJO("latelyPopular", result.latelyPopular())
        .putPOJO("topN", result.topN())
        .putPOJO("mmr", result.asked(result.mmr()));
    root.putPOJO("sources", result.sources());
    root.putPOJO("groups", result.groups()).putPOJO("model", result.model());
    addCurve(root.putArray("curve"), result.medley());
    addCurve(root.putArray("mmrCurve"), result.mmr());
    return root + "\n";
  }

  String table() {
    StringBuilder table = new StringBuilder();
    table.append(
        String.format(
            Locale.ROOT,
            "%-26s %8s %7s %10s %11s %8s %7s %10s %9s%n",
            "",
            "nDCG@" + size(),
            "+/-",
            "recall@" + size(),
            "similarity",
            "closest",
            "genres",
            "commonest",
            "coverage"));
    result
        .medley()
        .forEach(
            (diversity, scores) -> {
              String mark = diversity == result.options().diversity() ? "> " : "  ";
              table.append(row(mark + "Medley, diversity " + plain(diversity), scores));
            });
    table.append("With no limits:\n").append(row("  plain top-N", result.topN()));
    result.sources().forEach((name, scores) -> table.append(row("  " + name + " alone", scores)));
    table.append(row("  lately popular", result.latelyPopular()));
    table.append(row("  most popular", result.mostPopular()));
    result
        .mmr()
        .tailMap(Double.MIN_VALUE)
        .forEach((step, scores) -> table.append(row("  MMR " + plain(step), scores)));
    return table
        + groups()
        + rankers()
        + String.format(
            Locale.ROOT,
            """

            Held out: %s. Means over the %,d users who have a history and liked something there.
            +/-: the 95%% confidence interval      plain top-N: the blend of all sources
            similarity: of two members of a set      closest: of its two most similar members
            genres: different labels in a set      commonest: members with its commonest label
            coverage: of %,d items, by all sets      MMR: maximal marginal relevance
            """,
            split.heldOut(),
            result.users(),
            result.items());
  }

  private String groups() {
    StringBuilder table = new StringBuilder();
    table.append(
        String.format(
            Locale.ROOT,
            "%-26s %8s %7s %10s %11s %8s%n",
            "By history:",
            "",
            "",
            "lately",
            "most",
            "users"));
    result
        .groups()
        .forEach(
            (name, group) ->
                table.append(
                    String.format(
                        Locale.ROOT,
                        "%-26s %8.4f %7.4f %10.4f %11.4f %,8d%n",
                        "  "
                            + name
                            + (group.mostItems() > 0 ? ", to " + group.mostItems() + " items" : ""),
                        group.ndcg(),
                        group.ndcgMargin(),
                        group.latelyPopular(),
                        group.mostPopular(),
                        group.users())));
    return table.toString();
  }

  private String rankers() {
    return result.model().rankers().entrySet().stream()
        .map(ranker -> ranker.getKey() + " " + ranker.getValue().kind())
        .collect(Collectors.joining(", ", "Rankers: ", ".\n"));
  }

  /** In both panels, up and to the right is better. */
  String svg() {
    return LineChart.stacked(
        List.of(
            chart("the average pair", "1 - mean similarity", Scores::meanSimilarity),
            chart("the closest pair", "1 - the closest pair's similarity", Scores::maxSimilarity)));
  }

  private LineChart chart(String title, String variety, ToDoubleFunction<Scores> similarity) {
    Function<Scores, Point> point = one -> new Point(1 - similarity.applyAsDouble(one), one.ndcg());
    return new LineChart(
        "Accuracy against diversity: " + title,
        Axis.linear("variety within a set: " + variety),
        Axis.linear("nDCG@" + size()),
        List.of(
            line("Medley", 0, result.medley(), point),
            line("MMR", 7, result.mmr(), point),
            new Series("plain top-N", 2, List.of(point.apply(result.topN()))),
            new Series("most popular", 6, List.of(point.apply(result.mostPopular())))));
  }

  private static Series line(
      String method, int style, SortedMap<Double, Scores> curve, Function<Scores, Point> point) {
    String range =
        plain(curve.firstKey()) + (curve.size() > 1 ? " to " + plain(curve.lastKey()) : "");
    return new Series(
        method + ", diversity " + range, style, curve.values().stream().map(point).toList());
  }

  private static void addCurve(ArrayNode array, SortedMap<Double, Scores> curve) {
    curve.forEach(
        (diversity, scores) ->
            array
                .addObject()
                .put("diversity", diversity)
                .setAll(JSON.<ObjectNode>valueToTree(scores)));
  }

  private static String row(String method, Scores scores) {
    return String.format(
        Locale.ROOT,
        "%-26s %8.4f %7.4f %10.4f %11.3f %8.3f %7.1f %10.1f %8.1f%%%n",
        method,
        scores.ndcg(),
        scores.ndcgMargin(),
        scores.recall(),
        scores.meanSimilarity(),
        scores.maxSimilarity(),
        scores.genres(),
        scores.commonestGenre(),
        100 * scores.coverage());
  }

  private int size() {
    return result.options().size();
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
