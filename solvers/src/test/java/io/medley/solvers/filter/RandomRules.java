package io.medley.solvers.filter;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Random filters, pins and floors, with a plain reading of them that shares no code with Medley.
 */
record RandomRules(
    List<String> only,
    List<String> require,
    List<String> without,
    List<String> barred,
    List<String> pins,
    List<String> exclude,
    List<String> floors) {
  static final List<String> LABELS = List.of("kids", "horror", "sci fi", "new", "uk");

  static RandomRules of(Random random, int items) {
    List<String> require = labels(random, 8);
    List<String> barred = labels(random, 15);
    List<String> pins = ids(random, items);
    return new RandomRules(
        labels(random, 4),
        require,
        labels(random, 6).stream().filter(label -> !has(require, label)).toList(),
        barred,
        pins,
        ids(random, items).stream().filter(id -> !pins.contains(id)).toList(),
        labels(random, 5).stream().filter(label -> !has(barred, label)).toList());
  }

  /** Each label with a chance of one in so many, spelled in any way. */
  static List<String> labels(Random random, int oneIn) {
    return LABELS.stream()
        .filter(label -> random.nextInt(oneIn) == 0)
        .map(label -> random.nextBoolean() ? label : label.toUpperCase(Locale.ROOT))
        .map(label -> random.nextInt(4) > 0 ? label : " " + label.replace(" ", "\u00a0 "))
        .toList();
  }

  Options.Builder builder() {
    Options.Builder options = Options.builder().size(6);
    options.only(only.toArray(String[]::new)).require(require.toArray(String[]::new));
    options.without(without.toArray(String[]::new)).exclude(exclude.toArray(String[]::new));
    barred.forEach(label -> options.limit(label, 0));
    floors.forEach(label -> options.atLeast(label, 2));
    return options.pin(pins.toArray(String[]::new));
  }

  RandomRules withoutPins() {
    return new RandomRules(only, require, without, barred, List.of(), exclude, floors);
  }

  boolean allow(CatalogItem item) {
    List<String> labels = item.labels();
    return !exclude.contains(item.id())
        && (only.isEmpty()
            || pins.contains(item.id())
            || only.stream().anyMatch(one -> has(labels, one)))
        && require.stream().allMatch(one -> has(labels, one))
        && Stream.concat(without.stream(), barred.stream()).noneMatch(one -> has(labels, one));
  }

  private static List<String> ids(Random random, int items) {
    return random.ints(random.nextInt(3), 0, items).mapToObj(i -> "i" + i).toList();
  }

  private static boolean has(List<String> labels, String label) {
    String letters = label.replaceAll("[^A-Za-z]", "");
    return labels.stream()
        .anyMatch(one -> one.replaceAll("[^A-Za-z]", "").equalsIgnoreCase(letters));
  }
}
