package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.rule.SharedOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The items that nobody has met yet, and those of them that are new. An item without feedback may
 * also be an old one that nobody wants. Its date tells which; without a date, it is new only if
 * chance cannot explain why nobody has met it.
 */
@Internal
public final class NewItems {
  private static final Derived<NewItems> OF_ITEMS =
      new Derived<>(NewItems::new, NewItems::following);

  /** An item that is dated no longer than this before the latest feedback is new. */
  private static final Duration RECENT = Duration.ofDays(30);

  /** A lower number is a year. */
  private static final double FIRST_TIMESTAMP = 1e4;

  /** A lower timestamp is in seconds. */
  private static final double FIRST_IN_MILLIS = 1e11;

  private final @Nullable String dateField;

  /** How many old items chance is likely to have left without a user. */
  private final double overlooked;

  private final BitSet met;
  private final BitSet unmetAndUndated;
  private final BitSet unmetAndRecent;
  private final BitSet notNew = new BitSet();

  private NewItems(ItemIndex items) {
    dateField = dateField(items);
    overlooked = overlooked(items);
    met = new BitSet();
    unmetAndUndated = new BitSet();
    unmetAndRecent = new BitSet();
    classify(items, Elements.of(items.live()));
  }

  private NewItems(NewItems earlier, ItemIndex items, int[] changed) {
    dateField = earlier.dateField;
    overlooked = earlier.overlooked;
    met = (BitSet) earlier.met.clone();
    unmetAndUndated = (BitSet) earlier.unmetAndUndated.clone();
    unmetAndRecent = (BitSet) earlier.unmetAndRecent.clone();
    classify(items, changed);
  }

  /** The query narrowed to the new items; null if there are none, or there is no feedback. */
  public static @Nullable Query only(Query query) {
    return without(query.items().get(OF_ITEMS).notNew, query);
  }

  /** Likewise for all items that nobody has met, new or not. */
  public static @Nullable Query unmet(Query query) {
    return without(query.items().get(OF_ITEMS).met, query);
  }

  private static @Nullable Query without(BitSet others, Query query) {
    ItemIndex items = query.items();
    return items.model().pairs() == 0 || others.cardinality() == items.count()
        ? null
        : query.without(others);
  }

  private NewItems following(ItemIndex items, int[] changed) {
    return Objects.equals(dateField, dateField(items))
        ? new NewItems(this, items, changed)
        : new NewItems(items);
  }

  private void classify(ItemIndex items, int[] changed) {
    Model model = items.model();
    for (int item : changed) {
      met.clear(item);
      unmetAndUndated.clear(item);
      unmetAndRecent.clear(item);
      if (items.live().get(item)) {
        String id = items.entry(item).id();
        Object date = dateField == null ? null : items.entry(item).attributes().get(dateField);
        if (model.users(id) > 0 || model.isUnliked(id)) {
          met.set(item);
        } else if (date == null) {
          unmetAndUndated.set(item);
        } else {
          unmetAndRecent.set(item, isRecent(date, model.pace().present()));
        }
      }
    }
    notNew.or(items.live());
    notNew.andNot(unmetAndRecent);
    // Most of them must be beyond chance. And where most items have no user, that is no news.
    int undated = unmetAndUndated.cardinality();
    if (undated > 2 * overlooked && undated <= met.cardinality()) {
      notNew.andNot(unmetAndUndated);
    }
  }

  /** Null also if the feedback has no times to compare a date with. */
  private static @Nullable String dateField(ItemIndex items) {
    return items.model().pace().present() == Reaction.UNKNOWN_TIME
        ? null
        : SharedOrder.dateOf(items.numbers().overview());
  }

  private static boolean isRecent(Object date, long present) {
    Instant since = Instant.ofEpochMilli(present).minus(RECENT);
    if (date instanceof Double number) {
      return number < FIRST_TIMESTAMP
          ? number >= since.atZone(ZoneOffset.UTC).getYear()
          : number >= (number < FIRST_IN_MILLIS ? since.getEpochSecond() : since.toEpochMilli());
    }
    return date instanceof Instant time && time.isAfter(since);
  }

  /** Chao's estimate of the unseen species, from the items that have one user and two. */
  private static double overlooked(ItemIndex items) {
    Model model = items.model();
    double once = model.itemsWithUsers(1, 1);
    return model.itemsWithUsers(1, Integer.MAX_VALUE) >= Interactions.MOST_ITEMS
        ? Double.POSITIVE_INFINITY
        : once * (once - 1) / (2.0 * (model.itemsWithUsers(2, 2) + 1));
  }
}
