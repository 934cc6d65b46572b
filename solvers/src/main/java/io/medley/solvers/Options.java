package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.catalog.LabelKey;
import io.medley.solvers.constraint.LabelFloors;
import io.medley.solvers.constraint.LabelLimits;
import io.medley.solvers.filter.ItemFilter;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.similarity.Similarity;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is asked of a selection: immutable, and checked as far as is possible without the items. */
public final class Options {
  /** The largest size of a set. */
  public static final int MAX_SIZE = 100_000;

  private final @Nullable Object[] values;
  final ItemFilter outerFilter;

  // These are made from the values, which also checks them.
  private final LabelLimits limits;
  private final LabelFloors floors;
  private final ItemFilter filter;
  private final ItemFilter candidateFilter;
  private final ObjectiveKind objective;
  private final Similarity similarity;
  private final Tuning tuning;

  Options(OptionSetters<?> given) {
    values = new Object[given.values.length];
    for (OptionKey<?> key : OptionKeys.all()) {
      values[key.index()] = key.checked(given.values[key.index()]);
    }
    limits = new LabelLimits(get(OptionKeys.LIMITS));
    floors = new LabelFloors(atLeast());
    LabelFilter labels =
        LabelFilter.of(only(), get(OptionKeys.REQUIRE), get(OptionKeys.WITHOUT), limits);
    outerFilter = given.outerFilter;
    filter = ItemFilter.of(labels, pins(), exclusions()).and(outerFilter);
    candidateFilter = ItemFilter.of(labels.withoutLimits(), pins(), exclusions()).and(outerFilter);
    objective = ObjectiveKind.named(get(OptionKeys.OBJECTIVE));
    similarity = Similarity.named(get(OptionKeys.SIMILARITY), get(OptionKeys.DECAY));
    tuning =
        new Tuning(
            get(OptionKeys.EPSILON),
            get(OptionKeys.SEED),
            get(OptionKeys.SETS),
            get(OptionKeys.KEEP_PROBABILITY));
    Algorithms.named(algorithm(), tuning);
    checkConflicts(labels);
  }

  /** A builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** A builder that holds these options. */
  public Builder toBuilder() {
    return builder().options(this);
  }

  /** The value of any option; null only for one that has no default and was not given. */
  @SuppressWarnings({
    "unchecked",
    "NullAway"
  }) // The key made the value, and its type says if it can be null.
  public <T extends @Nullable Object> T get(OptionKey<T> key) {
    return (T) values[key.index()];
  }

  /**
   * These options as a request's, which can only narrow what a feed allows. A pin is spared only
   * the {@code only} that was given beside it.
   *
   * @param withFeedsPins whether the feed's pins count, which these options then have none of
   */
  @Internal
  public Options narrowing(Options feed, boolean withFeedsPins) {
    if (!withFeedsPins) {
      return toBuilder().within(Pins.without(feed, pin -> !pins().contains(pin)).filter).build();
    }
    Builder narrowed = toBuilder().within(feed.filter).within(candidateFilter);
    // An item that is already on the screen is excluded, and may well be a pin.
    feed.pins().stream().filter(pin -> !exclusions().contains(pin)).forEach(narrowed::pin);
    return narrowed.build();
  }

  /** The most items in the set. */
  public int size() {
    return get(OptionKeys.SIZE);
  }

  /** Whether a rule holds each set close to the last. */
  @Internal
  public boolean isStable() {
    return minGain() > 0 || maxChanges() != null;
  }

  /** The most items with each label. */
  public LabelLimits limits() {
    return limits;
  }

  /** The fewest items with each label, in label order. */
  public Map<String, Integer> atLeast() {
    return get(OptionKeys.AT_LEAST);
  }

  /** The same floors, for labels in any spelling. */
  @Internal
  public LabelFloors floors() {
    return floors;
  }

  /** When not empty, a candidate needs one of these labels. */
  public Set<String> only() {
    return get(OptionKeys.ONLY);
  }

  /** Which items may be in the set. */
  @Internal
  public ItemFilter filter() {
    return filter;
  }

  /** The same, but it leaves these options' limits of 0 to the solver, which holds all limits. */
  @Internal
  public ItemFilter candidateFilter() {
    return candidateFilter;
  }

  /** The items that are always in the set, in the order given. */
  public Set<String> pins() {
    return get(OptionKeys.PIN);
  }

  /** The items that are never in the set. */
  public Set<String> exclusions() {
    return get(OptionKeys.EXCLUDE);
  }

  /** What makes a set valuable. */
  public ObjectiveKind objective() {
    return objective;
  }

  /** How items are compared. */
  public Similarity similarity() {
    return similarity;
  }

  /** From 0, relevance alone, to 1, variety alone. */
  public double diversity() {
    return get(OptionKeys.DIVERSITY);
  }

  /** The algorithm's name. */
  public String algorithm() {
    return get(OptionKeys.ALGORITHM);
  }

  /** The algorithm's settings. */
  public Tuning tuning() {
    return tuning;
  }

  /** Whether the algorithm's answer is improved afterwards. */
  public boolean refine() {
    return get(OptionKeys.REFINE);
  }

  /** The most that the members' costs may add up to, or null. */
  public @Nullable Double budget() {
    return get(OptionKeys.BUDGET);
  }

  /** The most that any two members may be alike, or null. */
  public @Nullable Double maxSimilarity() {
    return get(OptionKeys.MAX_SIMILARITY);
  }

  /** The share by which a new set must beat the previous one. */
  public double minGain() {
    return get(OptionKeys.MIN_GAIN);
  }

  /** The most members of the previous set that may be swapped out, or null. */
  public @Nullable Integer maxChanges() {
    return get(OptionKeys.MAX_CHANGES);
  }

  private void checkConflicts(LabelFilter labels) {
    int size = size();
    Set<String> pins = pins();
    for (String pin : pins) {
      if (exclusions().contains(pin)) {
        throw new ConflictException(
            OptionKeys.PIN, "item '" + pin + "' is both pinned and excluded");
      }
    }
    for (String label : get(OptionKeys.WITHOUT)) {
      if (labels.require().containsKey(LabelKey.of(label))) {
        throw new ConflictException(
            OptionKeys.WITHOUT, "without " + label + " conflicts with require " + label);
      }
    }
    if (pins.size() > size) {
      throw new ConflictException(OptionKeys.PIN, pins.size() + " pins do not fit in size " + size);
    }
    atLeast()
        .forEach(
            (label, fewest) -> {
              String control = "at-least " + label + "=" + fewest;
              Integer limit = limits.limitOf(label);
              if (limit != null && fewest > limit) {
                throw new ConflictException(
                    OptionKeys.AT_LEAST, control + " conflicts with limit " + label + "=" + limit);
              }
              if (fewest > size) {
                throw new ConflictException(
                    OptionKeys.AT_LEAST, control + " conflicts with size " + size);
              }
            });
  }

  /** Collects options. */
  public static final class Builder extends OptionSetters<Builder> {
    private Builder() {}

    /**
     * Checks and fixes the options.
     *
     * @throws InvalidValueException naming a bad value, or controls that contradict each other
     */
    public Options build() {
      return new Options(this);
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
