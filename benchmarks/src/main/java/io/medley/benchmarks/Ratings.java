package io.medley.benchmarks;

import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** MovieLens' ratings by user, and its films with unrated copies that bring them up to 10,000. */
record Ratings(Map<String, Item> items, Map<String, List<Feedback>> byUser) {
  private static final int ITEMS = 10_000;

  /** The id of one of the 258 copies. */
  static String unrated(int number) {
    return "new" + (ITEMS - 1 - number);
  }

  static Ratings read() {
    Path folder = Path.of(System.getProperty("medley.data"), "movielens-small");
    ItemSource source = ItemSource.open(folder, new FileOptions());
    Ratings all = new Ratings(new LinkedHashMap<>(), new LinkedHashMap<>());
    source.read(Progress.NONE, all.items::put);
    for (Item film : List.copyOf(all.items.values()).subList(0, ITEMS - all.items.size())) {
      all.items.put("new" + all.items.size(), film);
    }
    source
        .feedback()
        .orElseThrow()
        .read(
            Progress.NONE,
            (user, one) -> all.byUser.computeIfAbsent(user, unused -> new ArrayList<>()).add(one));
    return all;
  }
}
