package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import io.medley.benchmarks.RecommendRun.Kind;
import java.io.IOException;

/**
 * Requests for 100,000 users' sets under limits, while 100,000 items and the feedback keep
 * changing.
 */
final class RecommendSuite implements Suite {
  private static final int ITEMS = 100_000;
  private static final int USERS = 100_000;
  private static final String HEAP = "3g";

  // In seconds.
  private static final int WARMING = 30;
  private static final int TIMED = 8;
  private static final int WARMING_ANOTHER_KIND = 4;
  private static final int LONGEST_WAIT = 120;

  @Override
  public void run(Bench bench) throws Exception {
    double before;
    try (ServiceProcess service = new ServiceProcess(Build.RELEASE, HEAP);
        RecommendRun run = new RecommendRun(service, Build.RELEASE, ITEMS, USERS)) {
      run.ask(Kind.USER, WARMING);
      Figures release = run.ask(Kind.USER, TIMED);
      before = release.get("rate");
      bench.figure("the release: answers with a user", before, "/s");
      details(bench, release);
    }
    try (ServiceProcess service = new ServiceProcess(Build.TODAY, HEAP);
        RecommendRun run = new RecommendRun(service, Build.TODAY, ITEMS, USERS)) {
      measure(bench, run, 4 * before);
    }
  }

  private static void measure(Bench bench, RecommendRun run, double target) throws Exception {
    run.ask(Kind.USER, WARMING);
    for (int waited = 0; modelsUsers(run) < USERS / 2 && waited < LONGEST_WAIT; waited += TIMED) {
      run.ask(Kind.USER, TIMED);
    }
    bench.atLeast(
        "today: users of the model, which ranks by "
            + run.model().at("/rankers/nextClick/kind").asText(),
        modelsUsers(run),
        "",
        USERS / 2.0);
    Figures user = run.ask(Kind.USER, TIMED);
    bench.atLeast(
        "answers with a user, a rule and click rates (four times)", user.get("rate"), "/s", target);
    details(bench, user);
    Figures paced = run.ask(Kind.USER, TIMED, target / 2, user.get("p50"));
    bench.figure("asked at half of that target: answers", paced.get("rate"), "/s");
    bench.atMost("  p99", paced.get("p99"), "ms", 10);
    another(bench, run, Kind.LIKE, "answers with like (the same)", target);
    another(bench, run, Kind.QUERY, "answers with query (half)", target / 2);
    another(
        bench, run, Kind.NEW_USER, "answers for new users (as for known ones)", user.get("rate"));
    another(
        bench, run, Kind.NOBODY, "answers with nothing to rank by (likewise)", user.get("rate"));
  }

  private static int modelsUsers(RecommendRun run) throws IOException {
    return run.model().path("users").asInt();
  }

  private static void another(Bench bench, RecommendRun run, Kind kind, String what, double target)
      throws Exception {
    // Searches fail or stall until the first of them has had the keyword index built.
    for (int waited = 0; waited < LONGEST_WAIT; waited += WARMING_ANOTHER_KIND) {
      Figures warming = run.ask(kind, WARMING_ANOTHER_KIND);
      if (warming.get("errors") == 0 && warming.get("rate") > 0 && warming.get("p99") < 1_000) {
        break;
      }
    }
    Figures figures = run.ask(kind, TIMED);
    bench.atLeast(what, figures.get("rate"), "/s", target);
    details(bench, figures);
  }

  private static void details(Bench bench, Figures figures) {
    bench.figure("  p99", figures.get("p99"), "ms");
    bench.figure("  the service's processor time for each", figures.get("millis"), "ms");
    bench.atMost("  failed", figures.get("errors"), "", 0);
  }
}
