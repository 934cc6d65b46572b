package io.medley.tables;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.RatingCensus;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts each kind of event in some feedback, so that a person can check how it is read. */
@Internal
public final class FeedbackSummary {
  private static final int NAMES_SHOWN = 20;
  private static final int MOST_NAMES = 1_000;

  private final Map<String, Total> events = new HashMap<>();
  private final RatingCensus ratings = new RatingCensus();
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  /** How often each number came that may stand for no rating. */
  private final Map<Double, Long> doubtful = new TreeMap<>();

  /** Nothing is counted yet. */
  public FeedbackSummary() {}

  /** Counts one reaction; refuses it if there are far too many names for them to be events. */
  public void add(Reaction reaction) {
    if (reaction.kind() == Reaction.Kind.RATING) {
      ratings.add(reaction.value());
      lowest = Math.min(lowest, reaction.value());
      highest = Math.max(highest, reaction.value());
      if (RatingScale.FIVE_STARS.isUnrated(reaction.value()) && doubtful.size() < MOST_NAMES) {
        doubtful.merge(reaction.value(), 1L, Long::sum);
      }
      return;
    }
    String name =
        reaction.event() == null
            ? reaction.kind().name().toLowerCase(Locale.ROOT)
            : reaction.event();
    Total total = events.computeIfAbsent(name, unused -> new Total());
    total.count++;
    total.amount += reaction.event() == null ? 1 : reaction.value();
    if (events.size() > MOST_NAMES) {
      throw new IllegalArgumentException(
          "the events have more than 1,000 names; name the right column with --event-column, or give --event-column none");
    }
  }

  /** The ratings with their scale, and each event with its count and weight; safe to print. */
  public String describe(FeedbackRules rules) {
    List<String> parts = new ArrayList<>();
    RatingScale scale = rules.orScale(ratings.scale()).scale();
    if (scale != null && ratings.size() > 0) {
      parts.add(
          "rating: %s, %s%s"
              .formatted(
                  number((double) ratings.size()),
                  (scale.equals(RatingScale.COUNTS) ? "read as " : "on a scale of ")
                      + scale.describe(),
                  describeUnrated(scale)));
    }
    List<String> names = commonestFirst();
    names.stream().limit(NAMES_SHOWN).forEach(name -> parts.add(describe(name, rules)));
    if (names.size() > NAMES_SHOWN) {
      parts.add((names.size() - NAMES_SHOWN) + " more events");
    }
    return Printable.of("feedback: " + String.join("; ", parts));
  }

  /** What may not mean what the user thinks; safe to print. */
  public List<String> warnings(FeedbackRules rules) {
    List<String> warnings = new ArrayList<>();
    Map<Boolean, List<String>> unknown =
        commonestFirst().stream()
            .filter(name -> !rules.knows(name))
            .collect(Collectors.partitioningBy(name -> rules.weight(name) == rules.weight("view")));
    unknown.forEach(
        (asViews, names) -> {
          if (!names.isEmpty()) {
            warnings.add(
                "unknown events %s: %s; weigh one with --event NAME=WEIGHT"
                    .formatted(
                        asViews ? "count as views" : "are weighed by their words", quoted(names)));
          }
        });
    RatingScale given = rules.scale();
    if (given != null && (highest > given.high() || lowest < Math.min(0, given.low()))) {
      warnings.add(
          "the ratings run from %s to %s, beyond the scale of %s"
              .formatted(number(lowest), number(highest), given.describe()));
    }
    return warnings.stream().map(Printable::of).toList();
  }

  private static String quoted(List<String> names) {
    return names.stream()
        .limit(NAMES_SHOWN)
        .map(Printable::quoted)
        .collect(Collectors.joining(", "));
  }

  private String describeUnrated(RatingScale scale) {
    String counts =
        doubtful.entrySet().stream()
            .filter(rating -> scale.isUnrated(rating.getKey()))
            .limit(NAMES_SHOWN)
            .map(rating -> number((double) rating.getValue()) + " are " + number(rating.getKey()))
            .collect(Collectors.joining(", "));
    return counts.isEmpty() ? "" : " (" + counts + ", and count as views)";
  }

  private String describe(String name, FeedbackRules rules) {
    Total total = Objects.requireNonNull(events.get(name));
    String sum =
        total.amount == total.count ? "" : " (" + number(total.amount) + " in all, on a log scale)";
    return name + ": " + number(total.count) + sum + ", weight " + number(rules.weight(name));
  }

  private List<String> commonestFirst() {
    return events.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, Total>>comparingDouble(event -> -event.getValue().count)
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String number(double value) {
    return NumberFormat.getInstance(Locale.ROOT).format(value);
  }

  private static final class Total {
    double count;
    double amount;
  }
}
