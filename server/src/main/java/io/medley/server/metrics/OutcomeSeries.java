package io.medley.server.metrics;

import io.medley.schemas.Key;
import io.medley.solvers.outcome.Outcomes;
import io.medley.topology.Catalogs;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/**
 * The outcomes of the feeds whose catalogues this instance owns, with a series for each variant.
 */
final class OutcomeSeries {
  /** Registers figures that are read at each scrape. */
  interface Tables {
    void add(String name, String meaning, Supplier<Map<Tags, Double>> figures);
  }

  private OutcomeSeries() {}

  static void addTo(Tables tables, Catalogs catalogs) {
    tables.add(
        "medley.outcome.users",
        "Users who were shown a variant",
        () -> read(catalogs, (all, one) -> one.users()));
    tables.add(
        "medley.outcome.impressions",
        "Lists that were shown",
        () -> read(catalogs, (all, one) -> one.impressions()));
    tables.add(
        "medley.outcome.clicks",
        "Clicks on those",
        () -> read(catalogs, (all, one) -> one.clicks()));
    tables.add(
        "medley.outcome.rate.low",
        "The least that the clicks for each list may be",
        () -> read(catalogs, (all, one) -> one.low()));
    tables.add(
        "medley.outcome.rate.high",
        "The most that they may be",
        () -> read(catalogs, (all, one) -> one.high()));
    tables.add(
        "medley.outcome.winner",
        "Whether the variant is known to be the best",
        () -> read(catalogs, (all, one) -> one.name().equals(all.winner()) ? 1 : 0));
    tables.add(
        "medley.outcome.balanced",
        "Whether the users divide as the shares say",
        () -> read(catalogs, (all, one) -> all.balanced() ? 1 : 0));
  }

  private static Map<Tags, Double> read(
      Catalogs catalogs, ToDoubleBiFunction<Outcomes, Outcomes.Variant> figure) {
    Map<Tags, Double> rows = new HashMap<>();
    try {
      for (Catalogs.Size catalog : catalogs.sizes()) {
        for (String feed : catalogs.feedsWithOutcomes(catalog.name())) {
          Outcomes all = catalogs.outcomes(new Key(catalog.name(), feed));
          if (all != null) {
            all.variants()
                .forEach(
                    one ->
                        rows.put(
                            Tags.of("catalog", catalog.name(), "feed", feed, "variant", one.name()),
                            figure.applyAsDouble(all, one)));
          }
        }
      }
      return rows;
    } catch (InvalidStateStoreException moving) {
      return Map.of();
    }
  }
}
