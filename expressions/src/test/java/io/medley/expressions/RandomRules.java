package io.medley.expressions;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    List<String> floors,
    int rule,
    int most,
    String country) {
  static final List<String> LABELS = List.of("kids", "horror", "sci fi", "new", "uk");

  private static final List<String> COUNTRIES = List.of("DE", "FR", "JP");
  private static final Instant START = Instant.now();
  private static final List<String> CONDITIONS =
      List.of(
          "",
          "item.price < context.most",
          "item.price * 2 >= context.most && context.country in item.countries",
          "!has(item.price) || item.price > context.most",
          "item.until > now && item.title.startsWith('A')",
          "item.score > 0.5 || size(item.labels) == 2",
          "!item.countries.exists(one, one == context.country)");

  /** An item that may lack any attribute, may be sold out, and may be one of a group. */
  static CatalogItem item(Random random, String id, float[] features, int groups) {
    Map<String, Object> attributes = new HashMap<>();
    attributes.put("price", random.nextInt(10));
    attributes.put("countries", COUNTRIES.stream().filter(unused -> random.nextBoolean()).toList());
    attributes.put("until", START.plus(Duration.ofDays(random.nextInt(3) == 0 ? -1 : 1)));
    attributes.remove(
        List.of("price", "countries", "until", "", "", "", "").get(random.nextInt(7)));
    return CatalogItem.of(id, labels(random, 2), features)
        .withScore(random.nextDouble())
        .withTitle(random.nextInt(4) == 0 ? "B" : "A")
        .withAvailable(random.nextInt(6) > 0)
        .withGroup(random.nextBoolean() ? "g" + random.nextInt(groups) : null)
        .withAttributes(attributes);
  }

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
        labels(random, 5).stream().filter(label -> !has(barred, label)).toList(),
        random.nextInt(CONDITIONS.size()),
        random.nextInt(12),
        COUNTRIES.get(random.nextInt(3)));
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
    options.where(CONDITIONS.get(rule)).context("most", most).context("country", country);
    options.boost(most % 3 == 0 ? "has(item.price) ? 100 * item.price : 0.5" : null);
    options.only(only.toArray(String[]::new)).require(require.toArray(String[]::new));
    options.without(without.toArray(String[]::new)).exclude(exclude.toArray(String[]::new));
    barred.forEach(label -> options.limit(label, 0));
    floors.forEach(label -> options.atLeast(label, 2));
    return options.pin(pins.toArray(String[]::new));
  }

  RandomRules withoutPins() {
    return new RandomRules(
        only, require, without, barred, List.of(), exclude, floors, rule, most, country);
  }

  boolean allow(CatalogItem item) {
    List<String> labels = item.labels();
    return item.available()
        && meetsCondition(item)
        && !exclude.contains(item.id())
        && (only.isEmpty()
            || pins.contains(item.id())
            || only.stream().anyMatch(one -> has(labels, one)))
        && require.stream().allMatch(one -> has(labels, one))
        && Stream.concat(without.stream(), barred.stream()).noneMatch(one -> has(labels, one));
  }

  private boolean meetsCondition(CatalogItem item) {
    Double price = (Double) item.attributes().get("price");
    List<?> countries = (List<?>) item.attributes().get("countries");
    Instant until = (Instant) item.attributes().get("until");
    return switch (rule) {
      case 0 -> true;
      case 1 -> price != null && price < most;
      case 2 ->
          price != null && 2 * price >= most && countries != null && countries.contains(country);
      case 3 -> price == null || price > most;
      case 4 -> until != null && until.isAfter(START) && item.title().equals("A");
      case 5 -> item.score() > 0.5 || item.labels().size() == 2;
      default -> countries != null && !countries.contains(country);
    };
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
