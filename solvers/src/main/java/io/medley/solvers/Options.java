package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.catalog.Attributes;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.constraint.LabelFloors;
import io.medley.solvers.constraint.LabelLimits;
import io.medley.solvers.filter.ItemFilter;
import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.rule.Rule;
import io.medley.solvers.similarity.Similarity;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is asked of a selection: immutable, and checked as far as is possible without the items. */
public final class Options {
  /** The largest size of a set. */
  public static final int MAX_SIZE = 100_000;

  /** The {@code repeatAfter} under which no item returns. */
  public static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

  private final @Nullable Object[] values;
  final ItemFilter outerFilter;
  final @Nullable String feedsBoost;

  // These are made from the values, which also checks them.
  private final LabelLimits limits;
  private final LabelFloors floors;
  private final LabelLimits spacing;
  private final Set<String> pins;
  private final @Nullable Rule where;
  private final @Nullable Rule boost;
  private final ItemFilter filter;
  private final ItemFilter candidateFilter;
  private final RankBy rankBy;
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
    spacing = new LabelLimits(get(OptionKeys.SPACING));
    Set<String> pinned = new LinkedHashSet<>(places().keySet());
    pinned.addAll(get(OptionKeys.PIN));
    pins = Collections.unmodifiableSet(pinned);
    Map<String, Object> context =
        Attributes.typed(OptionKeys.CONTEXT.name(), get(OptionKeys.CONTEXT));
    where = Rule.where(get(OptionKeys.WHERE), context);
    boost = Rule.boost(get(OptionKeys.BOOST), context);
    feedsBoost = given.feedsBoost;
    outerFilter = given.outerFilter;
    filter = ItemFilter.of(labels, where, pins(), exclusions()).and(outerFilter);
    candidateFilter =
        ItemFilter.of(labels.withoutLimits(), where, pins(), exclusions()).and(outerFilter);
    rankBy = RankBy.named(get(OptionKeys.RANK_BY));
    objective = ObjectiveKind.named(get(OptionKeys.OBJECTIVE));
    similarity = Similarity.named(get(OptionKeys.SIMILARITY), get(OptionKeys.DECAY));
    tuning =
        new Tuning(
            get(OptionKeys.EPSILON),
            get(OptionKeys.SEED),
            get(OptionKeys.SETS),
            get(OptionKeys.KEEP_PROBABILITY));
    Algorithms.named(algorithm(), tuning);
    OptionConflicts.check(this, labels);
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
   * @param feed the feed's options, but with the request's context; its places hold here too
   * @param withFeedsPins whether the feed's option {@code pin} counts
   */
  @Internal
  public Options narrowing(Options feed, boolean withFeedsPins) {
    // An item that is already on the screen is excluded, and may well be a pin.
    Predicate<String> inherited =
        pin -> !exclusions().contains(pin) && (withFeedsPins || feed.places().containsKey(pin));
    Builder narrowed =
        toBuilder()
            .within(Pins.without(feed, pin -> !inherited.test(pin) && !pins.contains(pin)).filter)
            .within(candidateFilter);
    feed.pins.stream().filter(inherited).forEach(narrowed::pin);
    feed.places().keySet().stream()
        .filter(inherited)
        .forEach(id -> narrowed.place(id, Objects.requireNonNull(feed.places().get(id))));
    narrowed.feedsBoost = feed.get(OptionKeys.BOOST);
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

  /** Every {@code where} that holds, and the boost. */
  @Internal
  public List<Rule> rules() {
    return Stream.concat(filter.conditions().stream(), Stream.ofNullable(boost)).toList();
  }

  /** Those of the rules that are not a feed's which these options start from. */
  @Internal
  public List<Rule> ownRules() {
    boolean ownBoost = boost != null && !boost.text().equals(feedsBoost);
    return Stream.concat(Stream.ofNullable(where), Stream.ofNullable(ownBoost ? boost : null))
        .toList();
  }

  /** What each item's relevance is multiplied by, or null. */
  @Internal
  public @Nullable ItemFunction boost() {
    return boost == null ? null : boost.functions().get(0);
  }

  /** Whether an item can come to pass the filter, or to fail it, through time alone. */
  @Internal
  public boolean dependsOnTime() {
    return filter.conditions().stream().anyMatch(rule -> rule.expression().readsTime());
  }

  /** What makes an item relevant. */
  public RankBy rankBy() {
    return rankBy;
  }

  /** The same where there is no taste or subject to go by: a half-life then asks for the trend. */
  @Internal
  public RankBy rankByWithoutTaste() {
    return (rankBy == RankBy.AUTO && halfLife() != null) ? RankBy.TRENDING : rankBy;
  }

  /** The time in which an event loses half of its weight; null for the catalogue's. */
  public @Nullable Duration halfLife() {
    return get(OptionKeys.HALF_LIFE);
  }

  /**
   * When an item that a user has met may return; null for never.
   *
   * @param ofCatalog the catalogue's setting, under which a user's own history is still shown
   */
  @Internal
  public @Nullable Duration repeatAfter(@Nullable Duration ofCatalog) {
    Duration own = get(OptionKeys.REPEAT_AFTER);
    if (own != null) {
      return own.equals(NEVER) ? null : own;
    }
    return (ofCatalog == null && rankBy == RankBy.HISTORY) ? Duration.ZERO : ofCatalog;
  }

  /** The attributes that each member carries. */
  public Set<String> fields() {
    return get(OptionKeys.FIELDS);
  }

  /** Those of an item's attributes that it carries as a member. */
  @Internal
  public Map<String, Object> fieldsOf(Map<String, Object> attributes) {
    if (fields().isEmpty()) {
      return Map.of();
    }
    Map<String, Object> carried = new TreeMap<>(attributes);
    carried.keySet().removeIf(name -> !fields().contains(name) && !fields().contains("*"));
    return carried;
  }

  /** The fewest other items between two that share each label. */
  @Internal
  public LabelLimits spacing() {
    return spacing;
  }

  /** The position of an item, from 1, by its id. */
  public Map<String, Integer> places() {
    return get(OptionKeys.PLACES);
  }

  /** Whether the members are put in another order than best first. */
  @Internal
  public boolean arranges() {
    return !spacing.isEmpty() || !places().isEmpty();
  }

  /** The items that are always in the set: those with places, and then the pins in their order. */
  public Set<String> pins() {
    return pins;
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

  /** The share of the places that new items and items of uncertain worth may get. */
  public double explore() {
    return get(OptionKeys.EXPLORE);
  }

  /** The share of its chance that an item loses each time that a user passes it over. */
  public double fatigue() {
    return get(OptionKeys.FATIGUE);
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
