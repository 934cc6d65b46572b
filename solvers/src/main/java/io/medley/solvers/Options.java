package io.medley.solvers;

import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.constraint.LabelLimits;
import io.medley.solvers.similarity.Similarity;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What is asked of a selection: immutable, and checked as far as is possible without the items. */
public final class Options {
  /** The largest size of a set. */
  public static final int MAX_SIZE = 100_000;

  private final int size;
  private final LabelLimits limits;
  private final Map<String, Integer> atLeast;
  private final Set<String> only;
  private final Set<String> pins;
  private final Set<String> exclusions;
  private final ObjectiveKind objective;
  private final Similarity similarity;
  private final double diversity;
  private final String algorithm;
  private final Tuning tuning;
  private final boolean refine;
  private final @Nullable Double budget;
  private final double minGain;
  private final @Nullable Integer maxChanges;

  Options(OptionSetters<?> given) {
    size = given.size;
    limits = new LabelLimits(given.limits);
    atLeast = Collections.unmodifiableMap(new TreeMap<>(given.atLeast));
    only = ordered(given.only);
    pins = ordered(given.pins);
    exclusions = ordered(given.exclusions);
    objective = given.objective;
    similarity = given.similarity;
    diversity = given.diversity;
    algorithm = given.algorithm;
    tuning = given.tuning;
    refine = given.refine;
    budget = given.budget;
    minGain = given.minGain;
    maxChanges = given.maxChanges;
    checkRanges();
    checkConflicts();
  }

  /** A builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** A builder that holds these options. */
  public Builder toBuilder() {
    return builder().options(this);
  }

  /** The most items in the set. */
  public int size() {
    return size;
  }

  /** The most items with each label. */
  public LabelLimits limits() {
    return limits;
  }

  /** The fewest items with each label, in label order. */
  public Map<String, Integer> atLeast() {
    return atLeast;
  }

  /** When not empty, a candidate needs one of these labels. */
  public Set<String> only() {
    return only;
  }

  /** The items that are always in the set, in the order given. */
  public Set<String> pins() {
    return pins;
  }

  /** The items that are never in the set. */
  public Set<String> exclusions() {
    return exclusions;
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
    return diversity;
  }

  /** The algorithm's name. */
  public String algorithm() {
    return algorithm;
  }

  /** The algorithm's settings. */
  public Tuning tuning() {
    return tuning;
  }

  /** Whether the algorithm's answer is improved afterwards. */
  public boolean refine() {
    return refine;
  }

  /** The most that the members' costs may add up to, or null. */
  public @Nullable Double budget() {
    return budget;
  }

  /** The share by which a new set must beat the previous one. */
  public double minGain() {
    return minGain;
  }

  /** The most members of the previous set that may be swapped out, or null. */
  public @Nullable Integer maxChanges() {
    return maxChanges;
  }

  private void checkRanges() {
    require(size >= 1 && size <= MAX_SIZE, "size", "from 1 to " + MAX_SIZE, size);
    require(diversity >= 0 && diversity <= 1, "diversity", "from 0 to 1", diversity);
    require(
        budget == null || (budget >= 0 && Double.isFinite(budget)),
        "budget",
        "a finite number, 0 or more",
        budget);
    require(
        minGain >= 0 && Double.isFinite(minGain), "minGain", "a finite number, 0 or more", minGain);
    require(maxChanges == null || maxChanges >= 0, "maxChanges", "0 or more", maxChanges);
    atLeast.forEach(
        (label, fewest) -> {
          require(fewest >= 0, "at-least " + label, "0 or more", fewest);
          require(
              !label.isEmpty() && !label.endsWith("*"),
              "an at-least label",
              "one whole label",
              "'" + label + "'");
        });
    Algorithms.named(algorithm, tuning);
  }

  private void checkConflicts() {
    for (String pin : pins) {
      if (exclusions.contains(pin)) {
        throw new ConflictException("item '" + pin + "' is both pinned and excluded");
      }
    }
    if (pins.size() > size) {
      throw new ConflictException(pins.size() + " pins do not fit in size " + size);
    }
    atLeast.forEach(
        (label, fewest) -> {
          String control = "at-least " + label + "=" + fewest;
          Integer limit = limits.limitOf(label);
          if (limit != null && fewest > limit) {
            throw new ConflictException(control + " conflicts with limit " + label + "=" + limit);
          }
          if (fewest > size) {
            throw new ConflictException(control + " conflicts with size " + size);
          }
        });
  }

  private static void require(boolean holds, String name, String range, @Nullable Object value) {
    if (!holds) {
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
  }

  private static Set<String> ordered(Set<String> values) {
    return Collections.unmodifiableSet(new LinkedHashSet<>(values));
  }

  /** Collects options. */
  public static final class Builder extends OptionSetters<Builder> {
    private Builder() {}

    /**
     * Checks and fixes the options.
     *
     * @throws IllegalArgumentException naming a bad value, or controls that contradict each other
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
