package io.medley.benchmarks;

import java.util.Locale;

/** What is left in a service once a whole and a split catalogue have been used and dropped. */
record DropSuite(JobsSuite jobs) implements Suite {
  private static final int PARTS_OF_THE_JOBS_SIZE = 50;

  @Override
  public void run(Bench bench) throws Exception {
    ShopFiles shop = new ShopFiles(jobs.items() / PARTS_OF_THE_JOBS_SIZE);
    try (JobsService service = new JobsService(bench)) {
      // The first figure then has what all catalogues share, such as Kafka's pools of buffers.
      service.load("first", shop, 2);
      service.useEverything("first");
      service.drop("first");
      double before = service.heapAtRest("before");

      service.load("whole", shop, 1);
      service.load("split", shop, 2);
      service.useEverything("whole");
      service.useEverything("split");
      double full = service.heap("full");
      if (service.keywordIndexes() != 2) {
        throw new IllegalStateException("the two keyword indexes were not found");
      }
      service.drop("whole");
      service.drop("split");
      double after = service.heapAtRest("after");

      bench.figure("the live heap with the broker's, after a first catalogue's drop", before, "MB");
      bench.figure(
          String.format(Locale.ROOT, "with two catalogues of %,d items in use", shop.items()),
          full,
          "MB");
      bench.figure("after their drop", after, "MB");
      bench.atMost(
          "left of the heap that they took", 100 * (after - before) / (full - before), "%", 5);
      bench.atMost("keyword indexes left on disk", service.keywordIndexes(), "", 0);
    }
  }
}
