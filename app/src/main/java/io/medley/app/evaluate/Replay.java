package io.medley.app.evaluate;

import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.shown.ImpressionLog;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.tables.ImpressionFile.Shown;
import io.medley.topology.Conversions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Replays shown lists in order of time, and measures how well the last fifth of those with a click
 * are ordered. Each is ordered from what came before it, and the model is learned once, before
 * them.
 */
final class Replay {
  private static final double TRAINING_SHARE = 0.8;

  /**
   * The rates are worked out so many times during the measured lists. A service does it oftener.
   */
  private static final int RATE_UPDATES = 20;

  /** One way to order a list, and its mean nDCG with half of its 95% interval. */
  record Row(String method, double ndcg, double margin) {}

  /** The result, over so many lists, at this length. */
  record Report(int lists, int size, List<Row> methods) {
    String table() {
      StringBuilder out =
          new StringBuilder(String.format(Locale.ROOT, "%-16s nDCG@%s%n", "", size));
      methods.forEach(
          row ->
              out.append(
                  String.format(
                      Locale.ROOT,
                      "%-16s %.3f +- %.3f%n",
                      row.method(),
                      row.ndcg(),
                      row.margin())));
      return out
          + String.format(
              Locale.ROOT,
              "%nOver the last %,d lists with a click. 'medley set' also has the limits and the variety of the options.%n",
              lists);
    }
  }

  private record Event(String user, Reaction reaction) {}

  private final LearnedCatalog catalog;
  private final Options options;
  private final ImpressionLog log = new ImpressionLog();
  private final Map<String, History> histories = new HashMap<>();
  private final Deque<Event> otherFeedback = new ArrayDeque<>();
  private final Map<String, List<Double>> scores = new LinkedHashMap<>();

  /** Takes each user's feedback other than the clicks in the lists. */
  Replay(LearnedCatalog catalog, Options options, Map<String, List<Reaction>> feedback) {
    this.catalog = catalog;
    this.options = options;
    new TreeMap<>(feedback)
        .entrySet().stream()
            .flatMap(
                user ->
                    user.getValue().stream().map(reaction -> new Event(user.getKey(), reaction)))
            .sorted(Comparator.comparingLong(event -> event.reaction().time()))
            .forEach(otherFeedback::add);
  }

  /** How many of the lists come before those that are measured. */
  static int training(List<Shown> lists) {
    int[] clicked =
        IntStream.range(0, lists.size())
            .filter(list -> !lists.get(list).clicks().isEmpty())
            .toArray();
    if (clicked.length < 2) {
      throw new IllegalArgumentException(
          "nothing to measure: fewer than two of the lists have a click; give those in a column named click");
    }
    return clicked[(int) (TRAINING_SHARE * clicked.length)];
  }

  /** The consumer learns the catalogue's model from histories. */
  Report run(List<Shown> lists, Consumer<Map<String, History>> learn) {
    int training = training(lists);
    Random random = new Random(options.tuning().seed());
    for (int number = 0; number < lists.size(); number++) {
      Shown shown = lists.get(number);
      Key user = new Key("file", shown.user());
      long time = Objects.requireNonNullElse(shown.impression().getTimestamp(), number + 1L);
      ShownList list = Conversions.shownList(user, shown.impression(), time);
      while (!otherFeedback.isEmpty() && otherFeedback.element().reaction().time() < time) {
        Event event = otherFeedback.remove();
        take(event.user(), event.reaction(), null);
      }
      if (number == training) {
        learn.accept(histories);
      }
      if (number >= training
          && (number - training) % (1 + (lists.size() - training) / RATE_UPDATES) == 0) {
        log.teach(catalog);
      }
      if (number >= training && !shown.clicks().isEmpty()) {
        measure(shown, list, random);
      }
      log.add(shown.user(), list);
      shown
          .clicks()
          .forEach(
              click ->
                  take(shown.user(), Conversions.reaction(user, click, time), list.selection()));
    }
    return new Report(
        scores.values().iterator().next().size(),
        options.size(),
        scores.entrySet().stream().map(method -> row(method.getKey(), method.getValue())).toList());
  }

  private void take(String user, Reaction reaction, @Nullable String selection) {
    log.add(user, Response.of(reaction, selection, catalog.appliedRules()));
    History.Step step =
        histories
            .getOrDefault(user, History.EMPTY)
            .with(reaction, History.DEFAULT_LIMIT, catalog.rules());
    if (step != null) {
      histories.put(user, step.history());
    }
  }

  private void measure(Shown shown, ShownList list, Random random) {
    Set<String> clicked =
        shown.clicks().stream().map(Feedback::getItem).collect(Collectors.toSet());
    // In a random order, so that no method gains from the attention that the first places got.
    List<String> shuffled = new ArrayList<>(list.items());
    Collections.shuffle(shuffled, random);
    History history =
        histories.getOrDefault(shown.user(), History.EMPTY).having(log.exposure(shown.user()));
    Recommender recommender = catalog.recommender(options);
    Ranking ranking =
        recommender.rank(
            Request.EMPTY
                .user(history)
                .among(shuffled.stream().map(id -> new Request.Candidate(id, null)).toList()),
            list.time());
    note("random", shuffled, clicked);
    note("as shown", list.items(), clicked);
    note(
        "click rate",
        shuffled.stream()
            .sorted(Comparator.comparingDouble(id -> -catalog.rates().ownRate(id)))
            .toList(),
        clicked);
    note(
        "medley ranking",
        ranking.top(options.size()).stream().map(CatalogItem::id).toList(),
        clicked);
    note("medley set", recommender.selectFrom(ranking, List.of()).ids(), clicked);
  }

  private void note(String method, List<String> order, Set<String> clicked) {
    double gain = 0;
    double ideal = 0;
    for (int place = 0; place < options.size(); place++) {
      double discount = 1 / Math.log(place + 2);
      gain += place < order.size() && clicked.contains(order.get(place)) ? discount : 0;
      ideal += place < clicked.size() ? discount : 0;
    }
    scores.computeIfAbsent(method, unused -> new ArrayList<>()).add(gain / ideal);
  }

  private static Row row(String method, List<Double> all) {
    double mean = all.stream().mapToDouble(one -> one).average().orElseThrow();
    double squares = all.stream().mapToDouble(one -> (one - mean) * (one - mean)).sum();
    return new Row(
        method, mean, 1.96 * Math.sqrt(squares / Math.max(1, all.size() - 1) / all.size()));
  }
}
