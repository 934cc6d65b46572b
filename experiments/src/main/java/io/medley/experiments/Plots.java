package io.medley.experiments;

import io.medley.experiments.Results.RoundsRun;
import io.medley.experiments.Results.Run;
import io.medley.experiments.chart.Axis;
import io.medley.experiments.chart.LineChart;
import io.medley.experiments.chart.Point;
import io.medley.experiments.chart.Series;
import io.medley.solvers.algorithm.Algorithms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The charts of one study. */
record Plots(Results results) {

  /** Each chart, by the last part of its file name. */
  Map<String, LineChart> byName() {
    Map<String, LineChart> charts = new LinkedHashMap<>();
    charts.put(
        "utility",
        againstM("utility", Axis.linear("utility"), results::utility, /* eager= */ false));
    charts.put(
        "relative-utility",
        againstM(
            "utility relative to RepeatedGreedy",
            Axis.linear("share of RepeatedGreedy's utility"),
            (name, m) -> results.utility(name, m).over(results.utility(Contender.REPEATED, m)),
            /* eager= */ false));
    charts.put(
        "queries",
        againstM("value queries", Axis.log("value queries"), results::queries, /* eager= */ true));
    charts.put("rounds-n", rounds("n", "candidates"));
    charts.put("rounds-r", rounds("r", "most elements in a set"));
    return charts;
  }

  private LineChart againstM(
      String subject, Axis y, BiFunction<String, Integer, PerSeedValues> figure, boolean eager) {
    String meaning =
        results.kind() == StudyKind.SOCIAL ? "samples of each product" : "most items in the set";
    return new LineChart(
        results.kind().title + ": " + subject,
        Axis.linear("m, " + meaning),
        y,
        results.contenders().stream()
            .filter(first -> eager || !first.eager())
            .map(first -> line(first, figure))
            .toList());
  }

  private Series line(Run first, BiFunction<String, Integer, PerSeedValues> figure) {
    List<Point> points =
        results.sizes().stream().map(m -> figure.apply(first.name(), m).point(m)).toList();
    return new Series(first.name(), first.style(), first.eager(), points);
  }

  private LineChart rounds(String swept, String meaning) {
    boolean overN = swept.equals("n");
    List<RoundsRun> runs =
        results.roundsRuns().stream().filter(run -> run.swept().equals(swept)).toList();
    Map<Integer, List<RoundsRun>> byX =
        runs.stream()
            .collect(
                Collectors.groupingBy(
                    run -> overN ? run.n() : run.rank(), TreeMap::new, Collectors.toList()));
    String fixed = overN ? "r = " + runs.get(0).rank() : "n = " + NumberText.of(runs.get(0).n());
    List<String> names = Algorithms.names();
    return new LineChart(
        results.kind().title + ": rounds against " + swept + ", at " + fixed,
        Axis.log(swept + ", " + meaning),
        Axis.log("rounds of value queries"),
        List.of(
            new Series(
                Contender.BATCHED,
                names.indexOf(Contender.BATCHED),
                points(byX, run -> (double) run.rounds())),
            new Series(
                "one round for each element chosen",
                names.indexOf("greedy"),
                /* dashed= */ true,
                points(byX, RoundsRun::chosen))));
  }

  private static List<Point> points(
      Map<Integer, List<RoundsRun>> byX, ToDoubleFunction<RoundsRun> figure) {
    return byX.entrySet().stream()
        .map(
            at ->
                new PerSeedValues(at.getValue().stream().mapToDouble(figure).toArray())
                    .point(at.getKey()))
        .toList();
  }
}
