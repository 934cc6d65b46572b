package io.medley.benchmarks;

import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A log's items, and its ratings or views by user. */
record Ratings(Map<String, Item> items, Map<String, List<Feedback>> byUser) {
  private static final int ITEMS = 10_000;

  /** The id of one of the 258 copies. */
  static String unrated(int number) {
    return "new" + (ITEMS - 1 - number);
  }

  /** MovieLens, with unrated copies that bring its films up to 10,000. */
  static Ratings read() {
    Ratings all = read("movielens-small");
    for (Item film : List.copyOf(all.items.values()).subList(0, ITEMS - all.items.size())) {
      all.items.put("new" + all.items.size(), film);
    }
    return all;
  }

  /** One of the data folder's logs. */
  static Ratings read(String log) {
    ItemSource source =
        ItemSource.open(Path.of(System.getProperty("medley.data"), log), new FileOptions());
    Ratings all = new Ratings(new LinkedHashMap<>(), new LinkedHashMap<>());
    source.read(Progress.NONE, all.items::put);
    source
        .feedback()
        .orElseThrow()
        .read(
            Progress.NONE,
            (user, one) -> all.byUser.computeIfAbsent(user, unused -> new ArrayList<>()).add(one));
    return all;
  }

  /** A new catalogue of the items, without a model. */
  LearnedCatalog catalog() {
    LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    items.forEach((id, item) -> catalog.put(Data.catalogItem(id, item)));
    return catalog;
  }

  /** By user. */
  Map<String, History> histories() {
    Map<String, History> histories = new LinkedHashMap<>();
    byUser.forEach(
        (user, past) ->
            histories.put(
                user,
                History.of(past.stream().map(Ratings::reaction).toList(), History.DEFAULT_LIMIT)));
    return histories;
  }

  private static Reaction reaction(Feedback one) {
    return new Reaction(
        one.getItem(),
        Reaction.Kind.valueOf(one.getKind().name()),
        Objects.requireNonNullElse(one.getValue(), 1.0),
        Objects.requireNonNullElse(one.getTimestamp(), Reaction.UNKNOWN_TIME));
  }
}
