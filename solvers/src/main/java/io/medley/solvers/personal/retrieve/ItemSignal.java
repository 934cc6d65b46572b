package io.medley.solvers.personal.retrieve;

import io.medley.solvers.personal.model.Pace;
import io.medley.solvers.personal.model.Popularity;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * A signal that follows from an item's {@link Popularity} alone. To add one, give it a line in one
 * of the lists: it is then worked out once for each model, in training and in serving alike.
 *
 * @param signal all but its values
 */
record ItemSignal(Signal signal, Derived<float[]> column) {
  /** Added to a faded count before its logarithm is taken. */
  private static final double FEW_USERS = 0.3;

  /** Added to the number of users that divides, so that the first few prove nothing. */
  private static final double EXTRA_USERS = 3;

  /** Added to an age, in median ages, before its logarithm is taken. */
  private static final double YOUNG = 0.01;

  static final ItemSignal ACTIVITY =
      weighed("its users' activity", 0, (item, pace) -> item.activity());

  static final ItemSignal REPEAT_SHARE =
      weighed("repeat share", 0, (item, pace) -> item.repeatShare());

  /** Those of any log. */
  static final List<ItemSignal> ALWAYS =
      List.of(weighed("approval", 1, (item, pace) -> item.approval()), ACTIVITY, REPEAT_SHARE);

  /** Those of a log whose pace is known. */
  static final List<ItemSignal> TIMED =
      List.of(
          weighed("users at 1/4 of the median age", 0, (item, pace) -> users(item, 2)),
          weighed("users at 1/16 of the median age", 0, (item, pace) -> users(item, 3)),
          weighed("users at 1/256 of the median age", 0, (item, pace) -> users(item, 5)),
          weighed("share of its users at 1/16", 0, (item, pace) -> recentShare(item, 3)),
          weighed("share of its users at 1/64", 0, (item, pace) -> recentShare(item, 4)),
          // Popularity times this share is how many like the item, so it is no mere refinement.
          new ItemSignal(
              Signal.learned("share who liked it", item -> 0),
              column((item, pace) -> item.likedShare())),
          context("rising", (item, pace) -> users(item, 4) - users(item, 2)),
          context("rising quickly", (item, pace) -> users(item, 5) - users(item, 3)),
          weighed(
              "item's age",
              0,
              (item, pace) -> age((double) pace.present() - item.firstSeen(), pace)),
          weighed("mean age of its events", 0, (item, pace) -> age(item.meanAge(), pace)));

  /** One over each item's users at a quarter of the median age. */
  static final Derived<float[]> RARITY =
      column((item, pace) -> 1 / (EXTRA_USERS + (item.users() == 0 ? 0 : item.ladder()[2])));

  Signal of(ItemIndex items) {
    float[] values = items.get(column);
    return signal.withValue(item -> values[item]);
  }

  private static ItemSignal weighed(
      String name, double weight, ToDoubleBiFunction<Popularity, Pace> measure) {
    return new ItemSignal(Signal.ofItem(name, weight, item -> 0), column(measure));
  }

  private static ItemSignal context(String name, ToDoubleBiFunction<Popularity, Pace> measure) {
    return new ItemSignal(Signal.context(name, item -> 0), column(measure));
  }

  private static Derived<float[]> column(ToDoubleBiFunction<Popularity, Pace> measure) {
    return Derived.column(
        (items, item) ->
            measure.applyAsDouble(
                items.model().popularity(items.entry(item).id()), items.model().pace()));
  }

  private static double users(Popularity item, int rung) {
    return item.users() == 0 ? 0 : StrictMath.log1p(item.ladder()[rung] / FEW_USERS);
  }

  /** Near 1 for an item that has only just caught on. */
  private static double recentShare(Popularity item, int rung) {
    return item.users() == 0 ? 0 : item.ladder()[rung] / (item.users() + EXTRA_USERS);
  }

  private static double age(double millis, Pace pace) {
    return StrictMath.log1p(pace.inMedianAges(millis) / YOUNG);
  }
}
