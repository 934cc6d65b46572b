package io.medley.solvers;

import io.medley.solvers.filter.ItemFilter;
import io.medley.solvers.similarity.Similarity;
import java.time.Duration;
import java.util.Collections;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The setters that {@link Selector} and {@link Options.Builder} share. A bad value is refused with
 * an {@link InvalidValueException}, at the latest when the options are built.
 *
 * @param <S> the type that each setter returns
 */
public abstract class OptionSetters<S> {
  /** By {@link OptionKey#index}; null stands for the default. */
  final @Nullable Object[] values = new Object[OptionKeys.all().size()];

  /** What narrows the choice beside these options' own filters. */
  ItemFilter outerFilter = ItemFilter.OPEN;

  /** The boost of the feed that these options start from. */
  @Nullable String feedsBoost;

  /** The options that were given whole, until a setter changes one of them. */
  @Nullable Options unchanged;

  OptionSetters() {}

  abstract S self();

  /** Replaces the value of any option; null restores its default. */
  public <T extends @Nullable Object> S set(OptionKey<T> key, @Nullable T value) {
    return setFromRecord(key, value);
  }

  /** As {@link #set}, for the value of a record's field, where a list stands for a set. */
  @Internal
  public S setFromRecord(OptionKey<?> key, @Nullable Object value) {
    values[key.index()] = key.copyOf(value);
    unchanged = null;
    return self();
  }

  /** The most items in the set; 10 by default. */
  public S size(int most) {
    return set(OptionKeys.SIZE, most);
  }

  /**
   * The most items with this label. A label that ends in {@code *} covers each label with that
   * prefix.
   */
  public S limit(String label, int most) {
    collection(OptionKeys.LIMITS).put(label, most);
    return self();
  }

  /** The fewest items with this label. */
  public S atLeast(String label, int fewest) {
    collection(OptionKeys.AT_LEAST).put(label, fewest);
    return self();
  }

  /** Candidates need one of the labels given here; other items still count as audience. */
  public S only(String... labels) {
    Collections.addAll(collection(OptionKeys.ONLY), labels);
    return self();
  }

  /** Candidates need every label given here. */
  public S require(String... labels) {
    Collections.addAll(collection(OptionKeys.REQUIRE), labels);
    return self();
  }

  /** Candidates have none of the labels given here. */
  public S without(String... labels) {
    Collections.addAll(collection(OptionKeys.WITHOUT), labels);
    return self();
  }

  /**
   * Items that are always in the set. They count against its limits, and need no {@link #only}
   * label.
   */
  public S pin(String... ids) {
    Collections.addAll(collection(OptionKeys.PIN), ids);
    return self();
  }

  /** Items that are never in the set; they still count as audience. */
  public S exclude(String... ids) {
    Collections.addAll(collection(OptionKeys.EXCLUDE), ids);
    return self();
  }

  /**
   * Candidates meet this condition in CEL, such as {@code item.price < 20}; null for none. It needs
   * {@code io.medley:medley-expressions} on the class path.
   */
  public S where(@Nullable String condition) {
    return set(OptionKeys.WHERE, condition);
  }

  /** Multiplies each item's relevance by this number in CEL; see {@link #where}. */
  public S boost(@Nullable String number) {
    return set(OptionKeys.BOOST, number);
  }

  /** A value that {@link #where} and {@link #boost} read as {@code context.NAME}. */
  public S context(String name, Object value) {
    collection(OptionKeys.CONTEXT).put(name, value);
    return self();
  }

  /** Attributes that each member carries; {@code *} stands for all. */
  public S fields(String... names) {
    Collections.addAll(collection(OptionKeys.FIELDS), names);
    return self();
  }

  /** What makes an item relevant; {@link RankBy#AUTO} by default. */
  public S rankBy(RankBy order) {
    return set(OptionKeys.RANK_BY, order.toString());
  }

  /** The time in which an event loses half of its weight; null for the catalogue's. */
  public S halfLife(@Nullable Duration time) {
    return set(OptionKeys.HALF_LIFE, time);
  }

  /**
   * When an item that a user has met may return, or {@link Options#NEVER}; null for the
   * catalogue's.
   */
  public S repeatAfter(@Nullable Duration time) {
    return set(OptionKeys.REPEAT_AFTER, time);
  }

  /** The fewest other items between two with this label, which is written as for {@link #limit}. */
  public S spacing(String label, int fewest) {
    collection(OptionKeys.SPACING).put(label, fewest);
    return self();
  }

  /** Pins an item at a position, from 1. */
  public S place(String id, int position) {
    collection(OptionKeys.PLACES).put(id, position);
    return self();
  }

  /** What makes a set valuable; balanced by default. */
  public S objective(ObjectiveKind kind) {
    return set(OptionKeys.OBJECTIVE, kind.toString());
  }

  /** How items are compared; cosine by default. */
  public S similarity(Similarity measure) {
    set(OptionKeys.DECAY, measure instanceof Similarity.ExpDistance exp ? exp.decay() : null);
    return set(OptionKeys.SIMILARITY, measure.name());
  }

  /**
   * For all but graph cut and facility location: 0 is relevance alone, 1 is variety alone; 0.5 by
   * default.
   */
  public S diversity(double share) {
    return set(OptionKeys.DIVERSITY, share);
  }

  /** One of {@link io.medley.solvers.algorithm.Algorithms#names}. */
  public S algorithm(String name) {
    return set(OptionKeys.ALGORITHM, name);
  }

  /** The accuracy that the algorithm trades for fewer queries; 0.1 by default. */
  public S epsilon(double epsilon) {
    return setChecked(OptionKeys.EPSILON, epsilon);
  }

  /** Fixes every random choice; 0 by default. */
  public S seed(long seed) {
    return set(OptionKeys.SEED, seed);
  }

  /** How many candidate sets the algorithm grows (ℓ); null leaves it to the algorithm. */
  public S sets(@Nullable Integer count) {
    return setChecked(OptionKeys.SETS, count);
  }

  /** The chance that the algorithm keeps a pick (p); null leaves it to the algorithm. */
  public S keepProbability(@Nullable Double probability) {
    return setChecked(OptionKeys.KEEP_PROBABILITY, probability);
  }

  /** Whether the algorithm's answer is improved afterwards; true by default. */
  public S refine(boolean improve) {
    return set(OptionKeys.REFINE, improve);
  }

  /** The most that the members' costs may add up to; null for no budget. */
  public S budget(@Nullable Double most) {
    return set(OptionKeys.BUDGET, most);
  }

  /** The most that any two members may be alike, from 0 to 1; null for no such rule. */
  public S maxSimilarity(@Nullable Double most) {
    return set(OptionKeys.MAX_SIMILARITY, most);
  }

  /** The share by which a new set must beat the previous one to replace it: 0.01 is 1%. */
  public S minGain(double share) {
    return set(OptionKeys.MIN_GAIN, share);
  }

  /** The most members of the previous set that may be swapped out; null for any number. */
  public S maxChanges(@Nullable Integer most) {
    return set(OptionKeys.MAX_CHANGES, most);
  }

  /** Also keeps out what this filter does, whatever the other options say. */
  S within(ItemFilter filter) {
    outerFilter = outerFilter.and(filter);
    unchanged = null;
    return self();
  }

  /** Replaces every setting with those of the options. */
  public S options(Options options) {
    OptionKeys.all().forEach(key -> setFromRecord(key, options.get(key)));
    outerFilter = options.outerFilter;
    feedsBoost = options.feedsBoost;
    unchanged = options;
    return self();
  }

  private <T extends @Nullable Object> S setChecked(OptionKey<T> key, @Nullable T value) {
    return set(key, key.checked(value));
  }

  /** This builder's own set or map for the option, to add to. */
  @SuppressWarnings("unchecked")
  private <T> T collection(OptionKey<T> key) {
    unchanged = null;
    if (values[key.index()] == null) {
      set(key, null);
    }
    return (T) Objects.requireNonNull(values[key.index()]);
  }
}
