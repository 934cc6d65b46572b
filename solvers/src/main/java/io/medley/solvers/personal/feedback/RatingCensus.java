package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Finds the scale that ratings are on. Their order does not matter, and up to 1% of stray values
 * are ignored, so that one bad record cannot change what everybody's ratings mean.
 */
@Internal
public final class RatingCensus {
  private static final int[] USUAL_TOPS = {1, 5, 10, 20, 100};
  private static final int HIGHEST_TOP = 100;
  private static final int STRAY_ONE_IN = 100;
  private static final double MOSTLY = 0.6;
  private static final int FEWEST_GRADES = 4;

  /** With this many ratings, a top that nobody has given is not on the scale. */
  private static final int MANY = 200;

  /** How many ratings have each magnitude, rounded up. The last place is for all larger ones. */
  private final long[] magnitudes = new long[HIGHEST_TOP + 2];

  private long placeholders;
  private long negative;
  private long belowMinusOne;
  private double lowest;
  private double highestNegative = Double.NEGATIVE_INFINITY;

  /** Of the positive ratings: those that are no whole or half steps, and those below a half. */
  private long fine;

  private long belowHalf;

  /** No ratings yet. */
  public RatingCensus() {}

  /** The ratings in these histories. */
  public static RatingCensus of(Collection<History> histories) {
    RatingCensus census = new RatingCensus();
    histories.forEach(history -> history.items().forEach(census::add));
    return census;
  }

  /** Counts one rating. */
  public void add(double rating) {
    if (RatingScale.isPlaceholder(rating)) {
      placeholders++;
      return;
    }
    magnitudes[magnitude(rating)]++;
    if (rating < 0) {
      negative++;
      belowMinusOne += rating < -1 ? 1 : 0;
      lowest = Math.min(lowest, rating);
      highestNegative = Math.max(highestNegative, rating);
    } else if (rating > 0) {
      fine += rating % 0.5 == 0 ? 0 : 1;
      belowHalf += rating < 0.5 ? 1 : 0;
    }
  }

  /** Counts a user's ratings of one item. */
  public void add(ItemHistory item) {
    for (Reaction reaction : item.reactions()) {
      if (reaction.kind() == Reaction.Kind.RATING && !reaction.retracts()) {
        add(reaction.value());
      }
    }
  }

  /** The number of ratings counted. */
  public long size() {
    return placeholders + magnitudes[0] + above(0);
  }

  /** The likeliest scale, or null without ratings. */
  public @Nullable RatingScale scale() {
    if (size() == 0) {
      return null;
    }
    if (hasLoneNegative()) {
      return withoutNegatives().scale();
    }
    long strays = above(0) / STRAY_ONE_IN;
    int top = Arrays.stream(USUAL_TOPS).filter(t -> above(t) <= strays).findFirst().orElse(0);
    boolean signed = (top == 1 ? negative : belowMinusOne) > strays;
    if (top == 0 || (!signed && areCounts(top, strays))) {
      return RatingScale.COUNTS;
    }
    while (above(0) >= MANY && top > 2 && top <= 10 && magnitudes[top] == 0) {
      top--;
    }
    // On a scale as short as 0 to 2 or 0 to 4, a 0 is the worst mark, and not a missing one.
    boolean fromZero = top == 1 || (top < 5 && magnitudes[0] > strays);
    return new RatingScale(signed ? -top : fromZero ? 0 : 1, top);
  }

  /** One user's scale, until the catalogue's is known. Ones alone may be one star, so no yes. */
  static RatingScale guess(History history) {
    RatingCensus census = new RatingCensus();
    history.items().forEach(census::add);
    RatingScale scale = census.scale();
    boolean onlyOnes = census.magnitudes[1] == census.size() && census.negative + census.fine == 0;
    return scale == null || onlyOnes ? RatingScale.FIVE_STARS : scale;
  }

  /** People use the upper part of a scale, whereas most counts are small, scaled or not. */
  private boolean areCounts(int top, long strays) {
    if (top > 10) {
      return 2 * above(top * 3 / 10) < above(0);
    }
    long low = top == 1 ? belowHalf : above(0) - above(top / 2);
    return fine > strays && low > MOSTLY * above(0);
  }

  /** One negative number beside several grades, such as -1 or -9, stands for no rating. */
  private boolean hasLoneNegative() {
    return negative > 0
        && lowest == highestNegative
        && Arrays.stream(withoutNegatives().magnitudes).skip(1).filter(n -> n > 0).count()
            >= FEWEST_GRADES;
  }

  /** For negative ratings that are all the same. */
  private RatingCensus withoutNegatives() {
    RatingCensus others = new RatingCensus();
    System.arraycopy(magnitudes, 0, others.magnitudes, 0, magnitudes.length);
    others.magnitudes[magnitude(lowest)] -= negative;
    others.fine = fine;
    others.belowHalf = belowHalf;
    return others;
  }

  private static int magnitude(double rating) {
    return (int) Math.min(HIGHEST_TOP + 1, Math.ceil(Math.abs(rating)));
  }

  private long above(int magnitude) {
    return Arrays.stream(magnitudes, magnitude + 1, magnitudes.length).sum();
  }
}
