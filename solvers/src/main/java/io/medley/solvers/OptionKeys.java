package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.catalog.Attributes;
import io.medley.solvers.similarity.Similarity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every selection option, in the order of the command line's help. Set one with {@link
 * OptionSetters#set}, and read it with {@link Options#get}.
 *
 * <p>A new option takes a field in {@code Feed.avsc}, a constant of the same name here, and the
 * code that reads it. The flag, the JSON field and the API's description follow from those. Like
 * any change to a record, it also needs a new stored format, which a test asks for.
 */
public final class OptionKeys {
  // Each constant adds itself, so this must come first.
  private static final List<OptionKey<?>> ALL = new ArrayList<>();

  private static final String NOT_NEGATIVE = "a finite number, 0 or more";

  /** The most items in the set. */
  public static final OptionKey<Integer> SIZE =
      OptionKey.single("size", "N", Integer.class, 10)
          .mustBe("from 1 to " + Options.MAX_SIZE, size -> size >= 1 && size <= Options.MAX_SIZE);

  /** The most items with each label; a label that ends in {@code *} is a prefix. */
  public static final OptionKey<Map<String, Integer>> LIMITS =
      OptionKey.labelCounts("limits")
          .help(
              "The most items with a label. '*=N' covers every label not named, and 'studio:*=N'"
                  + " every label with that prefix");

  /** The fewest items with each label. */
  public static final OptionKey<Map<String, Integer>> AT_LEAST =
      OptionKey.labelCounts("atLeast").checkedBy(floors -> floors.forEach(OptionKeys::checkFloor));

  /** When not empty, a candidate needs one of these labels. */
  public static final OptionKey<Set<String>> ONLY =
      OptionKey.labels("only").help("Choose among items with one of these labels");

  /** A candidate needs every one of these labels. */
  public static final OptionKey<Set<String>> REQUIRE =
      OptionKey.labels("require").help("Choose among items with this label");

  /** A candidate has none of these labels. */
  public static final OptionKey<Set<String>> WITHOUT =
      OptionKey.labels("without").help("Leave out items with this label");

  /** The items that are always in the set. */
  public static final OptionKey<Set<String>> PIN = OptionKey.orderedIds("pin");

  /** The items that are never in the set. */
  public static final OptionKey<Set<String>> EXCLUDE = OptionKey.names("exclude", "ID");

  /** A condition in CEL that every member must meet. */
  public static final OptionKey<@Nullable String> WHERE =
      OptionKey.single("where", "CONDITION", String.class, null)
          .help("Choose among items that meet this condition in CEL, such as 'item.price < 20'");

  /** A number in CEL that multiplies each item's relevance. */
  public static final OptionKey<@Nullable String> BOOST =
      OptionKey.single("boost", "NUMBER", String.class, null);

  /** Values for {@link #WHERE} and {@link #BOOST}, of the kinds that attributes have. */
  public static final OptionKey<Map<String, Object>> CONTEXT =
      OptionKey.<Object>map("context", "NAME=VALUE")
          .help(
              "A value for --where and --boost. What is not JSON, such as 12 or [\"a\"], is text");

  /** The attributes that each chosen item carries; {@code *} stands for all. */
  public static final OptionKey<Set<String>> FIELDS =
      OptionKey.names("fields", "NAME")
          .help("An attribute that each chosen item carries, or '*' for all")
          .checkedBy(OptionKeys::checkFields);

  /** One of {@link RankBy#names}. */
  public static final OptionKey<String> RANK_BY =
      OptionKey.single("rankBy", "NAME", String.class, "auto").offering(RankBy.names());

  /** The time in which an event loses half of its weight; null for the catalogue's. */
  public static final OptionKey<@Nullable Duration> HALF_LIFE =
      OptionKey.single("halfLife", "DURATION", Duration.class, null)
          .mustBe(
              "from 1ms to 100 years",
              time -> time.compareTo(Duration.ofMillis(1)) >= 0 && isWithinACentury(time));

  /**
   * When an item that a user has met may return, or {@link Options#NEVER}; null for the
   * catalogue's.
   */
  public static final OptionKey<@Nullable Duration> REPEAT_AFTER =
      OptionKey.single("repeatAfter", "DURATION", Duration.class, null)
          .mustBe(
              "from 0 to 100 years, or never",
              time -> time.equals(Options.NEVER) || isWithinACentury(time));

  /** The fewest other items between two that share a label; its keys are as in {@link #LIMITS}. */
  public static final OptionKey<Map<String, Integer>> SPACING =
      OptionKey.labelCounts("spacing")
          .help(
              "The fewest other items between two with a label, or with '*' or a prefix as in --limit")
          .checkedBy(gaps -> gaps.forEach(OptionKeys::checkGap));

  /** The position of an item, from 1, by its id. Such an item is pinned. */
  public static final OptionKey<Map<String, Integer>> PLACES =
      OptionKey.<Integer>map("places", "ID=N").checkedBy(OptionKeys::checkPlaces);

  /** The share of the places that new items and items of uncertain worth may get. */
  public static final OptionKey<Double> EXPLORE =
      OptionKey.single("explore", "0..1", Double.class, 0.1)
          .mustBe("from 0 to 1", share -> share >= 0 && share <= 1);

  /** The share of its chance that an item loses each time that a user passes it over. */
  public static final OptionKey<Double> FATIGUE =
      OptionKey.single("fatigue", "0..1", Double.class, 0.5)
          .mustBe("from 0 to 1", share -> share >= 0 && share <= 1);

  /** The most that the members' costs may add up to. */
  public static final OptionKey<@Nullable Double> BUDGET =
      OptionKey.single("budget", "COST", Double.class, null)
          .mustBe(NOT_NEGATIVE, OptionKeys::isNotNegative);

  /** The most that any two members may be alike. */
  public static final OptionKey<@Nullable Double> MAX_SIMILARITY =
      OptionKey.single("maxSimilarity", "0..1", Double.class, null)
          .mustBe("from 0 to 1", most -> most >= 0 && most <= 1);

  /** One of {@link ObjectiveKind#names}. */
  public static final OptionKey<String> OBJECTIVE =
      OptionKey.single("objective", "NAME", String.class, "balanced")
          .offering(ObjectiveKind.names());

  /** From 0, relevance alone, to 1, variety alone. */
  public static final OptionKey<Double> DIVERSITY =
      OptionKey.single("diversity", "0..1", Double.class, 0.5)
          .mustBe("from 0 to 1", share -> share >= 0 && share <= 1);

  /** A name that {@link Similarity#named} takes. */
  public static final OptionKey<String> SIMILARITY =
      OptionKey.single("similarity", "NAME", String.class, "cosine");

  /** How fast {@code exp-distance} falls with distance. */
  public static final OptionKey<Double> DECAY =
      OptionKey.single("decay", "X", Double.class, Similarity.DEFAULT_DECAY);

  /** One of {@link Algorithms#names}. */
  public static final OptionKey<String> ALGORITHM =
      OptionKey.single("algorithm", "NAME", String.class, "random-multi-greedy")
          .offering(Algorithms.names());

  /** The accuracy that the algorithm trades for fewer queries. */
  public static final OptionKey<Double> EPSILON =
      OptionKey.single("epsilon", "X", Double.class, Tuning.DEFAULT.epsilon())
          .checkedBy(Tuning.DEFAULT::withEpsilon);

  /** Fixes every random choice. */
  public static final OptionKey<Long> SEED =
      OptionKey.single("seed", "N", Long.class, Tuning.DEFAULT.seed());

  /** How many candidate sets the algorithm grows. */
  public static final OptionKey<@Nullable Integer> SETS =
      OptionKey.single("sets", "N", Integer.class, null).checkedBy(Tuning.DEFAULT::withSets);

  /** The chance that the algorithm keeps a pick. */
  public static final OptionKey<@Nullable Double> KEEP_PROBABILITY =
      OptionKey.single("keepProbability", "P", Double.class, null)
          .checkedBy(Tuning.DEFAULT::withKeepProbability);

  /** Whether the algorithm's answer is improved afterwards. */
  public static final OptionKey<Boolean> REFINE =
      OptionKey.single("refine", "", Boolean.class, true)
          .help("The algorithm's own answer, with no improvement step");

  /** The share by which a new set must beat the previous one. */
  public static final OptionKey<Double> MIN_GAIN =
      OptionKey.single("minGain", "SHARE", Double.class, 0.0)
          .mustBe(NOT_NEGATIVE, OptionKeys::isNotNegative)
          .help("Keep the last set unless a new one beats it by this share; 0.01 is 1%");

  /** The most members of the previous set that may be swapped out. */
  public static final OptionKey<@Nullable Integer> MAX_CHANGES =
      OptionKey.single("maxChanges", "N", Integer.class, null)
          .mustBe("0 or more", most -> most >= 0);

  private OptionKeys() {}

  /** Every option. */
  public static List<OptionKey<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  static int register(OptionKey<?> key) {
    ALL.add(key);
    return ALL.size() - 1;
  }

  private static boolean isNotNegative(double value) {
    return value >= 0 && Double.isFinite(value);
  }

  private static boolean isWithinACentury(Duration time) {
    return !time.isNegative() && time.toDays() < 36_500;
  }

  private static void checkFields(Set<String> names) {
    if (names.size() > Attributes.MAX_COUNT
        || names.stream().anyMatch(name -> name.length() > Attributes.MAX_NAME_LENGTH)) {
      throw InvalidValueException.outOfRange(
          FIELDS.name(),
          "fields takes at most %s names of %s characters"
              .formatted(Attributes.MAX_COUNT, Attributes.MAX_NAME_LENGTH));
    }
  }

  private static void checkGap(String label, int gap) {
    if (gap < 0 || label.isEmpty()) {
      throw InvalidValueException.outOfRange(
          SPACING.name(),
          "spacing takes a label and a number from 0, not '" + label + "' and " + gap);
    }
  }

  private static void checkPlaces(Map<String, Integer> places) {
    Map<Integer, String> taken = new HashMap<>();
    places.forEach(
        (id, place) -> {
          String other = taken.put(place, id);
          if (place < 1) {
            throw InvalidValueException.outOfRange(
                PLACES.name(), "places count from 1, but '" + id + "' has " + place);
          } else if (other != null) {
            throw new ConflictException(
                PLACES, "'%s' and '%s' both have place %s".formatted(other, id, place));
          }
        });
  }

  private static void checkFloor(String label, int fewest) {
    if (fewest < 0) {
      throw InvalidValueException.outOfRange(
          AT_LEAST.name(), "at-least " + label + " must be 0 or more, not " + fewest);
    } else if (label.isEmpty() || label.endsWith("*")) {
      throw InvalidValueException.outOfRange(
          AT_LEAST.name(), "an at-least label must be one whole label, not '" + label + "'");
    }
  }
}
