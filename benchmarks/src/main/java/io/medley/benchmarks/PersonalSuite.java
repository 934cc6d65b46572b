package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;

/** How the cost of learning and of feedback grows, at 10,000 items. */
final class PersonalSuite implements Suite {

  @Override
  public void run(Bench bench) throws Exception {
    Figures offline = bench.fork(PersonalRun.class, "2g");

    bench.figure("learning from 100,836 ratings", offline.get("millis 1"), "ms");
    bench.figure("memory that it allocates", offline.get("megabytes 1"), "MB");
    bench.atMost(
        "growth of time with ten times the ratings",
        offline.get("millis 10") / offline.get("millis 1"),
        "times",
        12);
    bench.atMost(
        "growth of memory", offline.get("megabytes 10") / offline.get("megabytes 1"), "times", 12);

    Figures growth = bench.forkService(FeedbackGrowthRun.class, "3g", "growth");
    bench.atMost(
        "growth of the service's processor time with ten times the events",
        growth.get("seconds tenfold") / growth.get("seconds once"),
        "times",
        12);
    bench.atMost(
        "growth of its stores",
        growth.get("megabytes tenfold") / growth.get("megabytes once"),
        "times",
        12);
    Figures stalls = bench.forkService(FeedbackGrowthRun.class, "3g", "stalls");
    bench.atMost(
        "others' longest wait beside an item of every user", stalls.get("hot"), "ms", 1000);
    bench.atMost("the same beside a user with 100,000 events", stalls.get("busy"), "ms", 1000);
  }
}
