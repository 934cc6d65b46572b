package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import picocli.CommandLine.Option;

/** Load, export and {@code --replace} at two sizes, each on a new service. */
final class JobsSuite implements Suite {
  private static final String SHOP = "shop";

  @Option(
      names = "--job-items",
      description =
          "The jobs suite's items, with five events each. The drop suite takes a fiftieth.")
  private int items = 1_000_000;

  int items() {
    return items;
  }

  @Override
  public void run(Bench bench) throws Exception {
    Map<String, Double> small = secondsOfEachJob(bench, new ShopFiles(items / 10));
    secondsOfEachJob(bench, new ShopFiles(items))
        .forEach(
            (job, seconds) ->
                bench.atMost(
                    job + ": growth of the time with ten times the data",
                    seconds / Objects.requireNonNull(small.get(job)),
                    "times",
                    12));
  }

  private static Map<String, Double> secondsOfEachJob(Bench bench, ShopFiles shop)
      throws IOException, InterruptedException {
    String size =
        String.format(Locale.ROOT, "%,d items, %,d events: ", shop.items(), shop.events());
    Map<String, Double> seconds = new LinkedHashMap<>();
    BiConsumer<String, Figures> report =
        (job, figures) -> {
          seconds.put(job, figures.get("seconds"));
          bench.figure(size + job, figures.get("seconds"), "s");
          bench.figure("  the command's processor time", figures.get("processor"), "s");
          bench.figure(
              "  the most in its old generation, of a 512 MB heap", figures.get("heap"), "MB");
        };
    try (JobsService service = new JobsService(bench)) {
      report.accept("load", service.load(SHOP, shop, 1));
      report.accept("export", service.export(SHOP, shop));
      long before = service.itemWrites();
      report.accept("load --replace", service.replace(SHOP, shop));
      double written = 100.0 * (service.itemWrites() - before) / shop.items();
      if (written < 1) {
        throw new IllegalStateException("--replace wrote only " + written + "% of the items");
      }
      bench.atMost("  items written for a dump in which 1% changed", written, "%", 1.1);
    }
    return seconds;
  }
}
