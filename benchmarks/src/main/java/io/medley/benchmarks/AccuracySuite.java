package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** The accuracy of personal sets on public logs, and what the default diversity costs. */
final class AccuracySuite implements Suite {
  private static final String AT_DIVERSITY_0 = "/curve/0/ndcg";
  private static final String MOST_POPULAR = "/baselines/mostPopular/ndcg";

  private record Target(String log, double ndcg, String options) {}

  /** Those of the last item are 97% of the last release's figures. */
  private static final List<Target> TARGETS =
      List.of(
          new Target("movietweetings", 0.11, "--split=time"),
          new Target("online-retail", 0.16, "--split=time"),
          new Target("online-retail", 0.40, "--split=time --repeat-after=1s"),
          new Target("amazon-beauty-timed", 0.034, "--split=time"),
          new Target("amazon-beauty", 0.067, "--split=last-item"),
          new Target("amazon-toys", 0.0815, "--split=last-item"),
          new Target("lastfm-tags", 0.0786, "--split=last-item"),
          new Target("movielens-small", 0.120, "--split=last-fifth"));

  @Override
  public void run(Bench bench) throws Exception {
    for (Target target : TARGETS) {
      Figures run = evaluate(bench, target.log(), target.options().split(" ", -1));
      double best = run.get(AT_DIVERSITY_0);
      double similarity = run.get("/meanSimilarity") / run.get("/baselines/topN/meanSimilarity");
      bench.atLeast(
          target.log() + " " + target.options() + ": nDCG@10 at diversity 0",
          best,
          "",
          target.ndcg());
      bench.atLeast("  kept at the default diversity", 100 * run.get("/ndcg") / best, "%", 95);
      bench.atLeast("  with its interval, against the best rival", againstRivals(run), "times", 1);
      bench.atLeast("  mean similarity there, below top-N's", 100 * (1 - similarity), "%", 25);
      bench.atMost("  time to evaluate", run.get("seconds"), "s", 180);
    }

    Figures byTime = evaluate(bench, "movielens-small", "--split=time");
    double blend = byTime.get(AT_DIVERSITY_0);
    bench.figure("movielens-small, split by time: nDCG@10 at diversity 0", blend, "");
    bench.atLeast("  with its interval, against the best rival", againstRivals(byTime), "times", 1);

    String plays = "--ratings=" + bench.data().resolve("lastfm/user_artists.dat");
    Figures counts = evaluate(bench, "lastfm/artists.dat", plays);
    double ratio = counts.get(AT_DIVERSITY_0) / counts.get(MOST_POPULAR);
    bench.atLeast("lastfm's play counts: nDCG@10 against most popular", ratio, "times", 2);
  }

  /** The rivals are each source alone and the two popular lists. */
  private static double againstRivals(Figures run) {
    return (run.get(AT_DIVERSITY_0) + run.get("/curve/0/ndcgMargin"))
        / run.get(AccuracyRun.BEST_RIVAL);
  }

  private static Figures evaluate(Bench bench, String path, String... options)
      throws IOException, InterruptedException {
    String plot =
        (path + (options[0].startsWith("--split") ? String.join("", options) : ""))
                .replaceAll("\\W+", "-")
            + ".svg";
    Stream<String> files =
        Stream.of(bench.data().resolve(path).toString(), "--plot=" + bench.out().resolve(plot));
    return bench.fork(
        AccuracyRun.class, "2g", Stream.concat(files, Stream.of(options)).toArray(String[]::new));
  }
}
