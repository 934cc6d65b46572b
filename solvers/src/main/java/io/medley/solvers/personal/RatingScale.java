package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.feedback.CommonEvents;
import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The range of a catalogue's ratings. The top counts as a like, and the low end pushes similar
 * items away. A number that cannot be on the scale, such as 0, -1 or 99 on one of 1 to 10, means
 * "seen, not rated".
 *
 * @param low the worst rating
 * @param high the best rating; infinite for {@link #COUNTS}
 */
public record RatingScale(double low, double high) {
  /** No, or yes. */
  public static final RatingScale BINARY = new RatingScale(0, 1);

  /** One to five stars. */
  public static final RatingScale FIVE_STARS = new RatingScale(1, 5);

  /** For "ratings" that have no top, such as numbers of plays. Each counts as that many views. */
  public static final RatingScale COUNTS = new RatingScale(0, Double.POSITIVE_INFINITY);

  private static final String NUMBER = "([-+]?\\d{1,9}(?:\\.\\d{1,9})?)";
  private static final Pattern RANGE = Pattern.compile(NUMBER + " *(?:\\.\\.|to|-|/) *" + NUMBER);

  /** The share of a scale, from the bottom, whose ratings never draw similar items in. */
  private static final double LOW_END = 0.25;

  private static final int SHORTEST_GRADED = 4;
  private static final Set<Double> PLACEHOLDERS = Set.of(99.0, 255.0, 999.0, 9_999.0, 99_999.0);

  /** Checks that the range is one. */
  public RatingScale {
    if (!Double.isFinite(low) || !(low < high)) {
      throw InvalidValueException.outOfRange(
          "ratingScale",
          "ratingScale must run from a lower number to a higher one, not " + low + " to " + high);
    }
  }

  /** Reads what {@link #toString} writes: {@code 1..10}, {@code -10..10} or {@code counts}. */
  public static RatingScale parse(String text) {
    if (text.strip().equals("counts")) {
      return COUNTS;
    }
    Matcher range = RANGE.matcher(text.strip());
    if (!range.matches()) {
      throw InvalidValueException.outOfRange(
          "ratingScale",
          "ratingScale must be a range such as 0..1, 1..5 or -10..10, or the word counts");
    }
    return new RatingScale(Double.parseDouble(range.group(1)), Double.parseDouble(range.group(2)));
  }

  /** The scale in words, for a person who wants to check how ratings are read. */
  public String describe() {
    if (isCounts()) {
      return "counts, on a log scale";
    }
    String range = plain(low) + " to " + plain(high);
    return equals(BINARY) ? range + ", where 0 is a no" : range;
  }

  /** The lowest rating that is clearly good: three quarters of the way up, as 4 is of 1 to 5. */
  public double good() {
    return isCounts() ? low : low + 0.75 * (high - low);
  }

  @Override
  public String toString() {
    return isCounts() ? "counts" : plain(low) + ".." + plain(high);
  }

  /** Whether this rating says only that the user met the item, perhaps many times. */
  public boolean isView(double rating) {
    return isCounts() || isUnrated(rating);
  }

  /** Whether the number stands for "seen, not rated". */
  @Internal
  public boolean isUnrated(double rating) {
    if (isPlaceholder(rating) && (rating < low || rating > high)) {
      return true;
    }
    // Beside the few steps of a short scale, -1 is one more: a no.
    return rating == 0 ? low > 0 : rating < 0 && low >= 0 && high >= SHORTEST_GRADED;
  }

  /** Whether it is one of the numbers that tables hold in place of a missing one. */
  public static boolean isPlaceholder(double rating) {
    return Math.abs(rating) >= 99 && PLACEHOLDERS.contains(Math.abs(rating));
  }

  public boolean isCounts() {
    return high == Double.POSITIVE_INFINITY;
  }

  /** From -0.5 to 1, for a rating that is not {@link #isView a view}. */
  public double weight(double rating) {
    if (rating < 0 && high > 0) {
      return CommonEvents.DISLIKE;
    }
    if (low < 0 && high > 0) {
      return Math.min(1, rating / high);
    }
    double position = Math.max(0, Math.min(1, (rating - low) / (high - low)));
    return position > LOW_END ? position : CommonEvents.DISLIKE * (1 - position / LOW_END);
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
