package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.io.IOException;
import java.util.List;

/** The accuracy of personal sets on public logs, and what the default diversity costs. */
final class AccuracySuite implements Suite {
  private static final String AT_DIVERSITY_0 = "/curve/0/ndcg";
  private static final String MOST_POPULAR = "/baselines/mostPopular/ndcg";

  private record Target(String log, String split, double ndcg) {}

  private static final List<Target> TARGETS =
      List.of(
          new Target("amazon-beauty", "last-item", 0.062),
          new Target("amazon-toys", "last-item", 0.078),
          new Target("lastfm-tags", "last-item", 0.056),
          new Target("movielens-small", "last-fifth", 0.120));

  @Override
  public void run(Bench bench) throws Exception {
    for (Target target : TARGETS) {
      Figures run = evaluate(bench, target.log(), "--split=" + target.split());
      double best = run.get(AT_DIVERSITY_0);
      double similarity = run.get("/meanSimilarity") / run.get("/baselines/topN/meanSimilarity");
      bench.atLeast(target.log() + ": nDCG@10 at diversity 0", best, "", target.ndcg());
      bench.atLeast("  kept at the default diversity", 100 * run.get("/ndcg") / best, "%", 90);
      bench.atLeast("  mean similarity there, below top-N's", 100 * (1 - similarity), "%", 25);
      bench.atMost("  time to evaluate", run.get("seconds"), "s", 120);
    }

    Figures byTime = evaluate(bench, "movielens-small", "--split=time");
    double blend = byTime.get(AT_DIVERSITY_0);
    bench.figure("movielens-small, split by time: nDCG@10 at diversity 0", blend, "");
    bench.atLeast(
        "  against the factors alone", blend / byTime.get("/sources/factors/ndcg"), "times", 1);
    bench.atLeast("  against most popular", blend / byTime.get(MOST_POPULAR), "times", 1);

    String plays = "--ratings=" + bench.data().resolve("lastfm/user_artists.dat");
    Figures counts = evaluate(bench, "lastfm/artists.dat", plays);
    double ratio = counts.get(AT_DIVERSITY_0) / counts.get(MOST_POPULAR);
    bench.atLeast("lastfm's play counts: nDCG@10 against most popular", ratio, "times", 2);
  }

  private static Figures evaluate(Bench bench, String path, String option)
      throws IOException, InterruptedException {
    String plot =
        (path + (option.startsWith("--split") ? option : "")).replaceAll("\\W+", "-") + ".svg";
    return bench.fork(
        AccuracyRun.class,
        "2g",
        bench.data().resolve(path).toString(),
        option,
        "--plot=" + bench.out().resolve(plot));
  }
}
