package io.medley.solvers.rule;

import io.medley.solvers.Internal;
import io.medley.solvers.RankBy;
import io.medley.solvers.catalog.Activity;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.catalog.Overview;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An order of the items that is the same for every user: by score, by trend or by age. Its value is
 * a key, which is higher for a better item, and negative infinity where nothing is known.
 *
 * @param by the order that is used, which may stand in for one that has nothing to go by
 * @param fields the item's id, and its score or its date if that counts
 */
@Internal
public record SharedOrder(
    RankBy by, @Nullable Activity activity, @Nullable Duration halfLife, List<String> fields)
    implements ItemFunction {

  /** What the name of an item's date holds, the best first. */
  private static final List<Pattern> DATES =
      Stream.of(
              "publi",
              "releas|premiere|launch",
              "added|(?<!un)listed|posted|uploaded",
              "creat",
              "^(date|timestamp)$")
          .map(words -> Pattern.compile(words, Pattern.CASE_INSENSITIVE))
          .toList();

  /** A number counts as a date only under a name like these. */
  private static final Pattern NUMBERED_DATE =
      Pattern.compile(
          "(?i)year|timestamp|(publi|releas|added|creat|posted|uploaded)[a-z]*_?(at|on|date|time|year)?");

  private static final Pattern END = Pattern.compile("(?i)unpubli|until|expir|end");

  /** Times are divided by this to lie below 1, where they only settle ties between dates. */
  private static final double LATEST_MILLIS = 1e13;

  /** Relevance falls to an eighth over so many places. */
  private static final double PLACES = 10;

  /** The order for these items; null if it is none of these, or they have nothing to go by. */
  public static @Nullable SharedOrder of(RankBy by, @Nullable Duration halfLife, Overview items) {
    Activity activity = items.activity();
    if (by != RankBy.SCORE && by != RankBy.TRENDING && by != RankBy.NEWEST) {
      return null;
    }
    String date = by == RankBy.NEWEST ? dateOf(items) : null;
    if (date != null) {
      return new SharedOrder(by, activity, null, List.of("id", date));
    } else if (activity != null && by == RankBy.NEWEST) {
      return new SharedOrder(by, activity, null, List.of("id"));
    } else if (activity != null && (by == RankBy.TRENDING || !items.anyHasScore())) {
      return new SharedOrder(RankBy.TRENDING, activity, halfLife, List.of("id"));
    }
    return items.anyHasScore()
        ? new SharedOrder(RankBy.SCORE, null, null, List.of("id", "score"))
        : null;
  }

  /** What to say if these items have nothing for this order to go by; otherwise null. */
  public static @Nullable String warning(RankBy by, Overview items) {
    if (!items.anyItems() || items.activity() != null) {
      return null;
    } else if (by == RankBy.NEWEST && dateOf(items) == null) {
      return "rankBy newest needs feedback, or a time attribute such as published; the set goes by score";
    }
    return by == RankBy.TRENDING
        ? "rankBy trending has no feedback to go by yet; the set goes by score"
        : null;
  }

  @Override
  public double apply(List<@Nullable Object> values, long now) {
    String id = (String) Objects.requireNonNull(values.get(0));
    if (by == RankBy.TRENDING) {
      return Objects.requireNonNull(activity).recentUsers(id, halfLife);
    }
    // An item that nobody has met yet is the newest.
    double age =
        activity == null
            ? 0
            : Math.min((double) activity.firstSeen(id), LATEST_MILLIS - 1) / LATEST_MILLIS;
    Object value = values.size() == 1 ? Double.valueOf(0) : values.get(1);
    if (value instanceof Instant time) {
      return time.toEpochMilli() + age;
    }
    return value instanceof Double number ? number + age : Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean replaces(ItemFunction other) {
    return activity != null
        && other instanceof SharedOrder old
        && old.activity != null
        && !old.activity.equals(activity);
  }

  /** Whether only the order of the keys means anything, and not their size. */
  public boolean goesByPlace() {
    return by == RankBy.NEWEST;
  }

  /** The relevance of a key, by its place among these. */
  public static DoubleUnaryOperator byPlaceAmong(double[] keys) {
    double[] falling =
        Arrays.stream(keys).filter(Double::isFinite).map(key -> -key).sorted().toArray();
    return key -> {
      int place = placeOf(-key, falling);
      // Beyond the last, the places go on at the pace that they had.
      double beyond =
          place == falling.length && place > 1 && falling[place - 1] > falling[0]
              ? place * (-key - falling[place - 1]) / (falling[place - 1] - falling[0])
              : 0;
      return StrictMath.pow(1 + (place + beyond) / PLACES, -3);
    };
  }

  /** How many of the sorted values are lower. */
  private static int placeOf(double value, double[] sorted) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * The attribute that dates the items, or null. A time comes before a number, since all the items
   * of one year tie.
   */
  public static @Nullable String dateOf(Overview items) {
    return Stream.concat(
            dates(items, Instant.class, name -> true),
            dates(items, Double.class, NUMBERED_DATE.asMatchPredicate()))
        .findFirst()
        .orElse(null);
  }

  /** The attributes of one kind that are named like an item's date, the best first. */
  private static Stream<String> dates(Overview items, Class<?> kind, Predicate<String> mayBe) {
    List<String> names =
        items.attributes().entrySet().stream()
            .filter(attribute -> attribute.getValue().stream().anyMatch(kind::isInstance))
            .map(Map.Entry::getKey)
            .filter(mayBe.and(END.asPredicate().negate()))
            .sorted()
            .toList();
    return Stream.concat(DATES.stream(), Stream.of(NUMBERED_DATE))
        .flatMap(words -> names.stream().filter(words.asPredicate()));
  }
}
