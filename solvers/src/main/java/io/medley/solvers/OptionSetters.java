package io.medley.solvers;

import io.medley.solvers.algorithm.Tuning;
import io.medley.solvers.similarity.Similarity;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The setters that {@link Selector} and {@link Options.Builder} share. A bad value is refused with
 * an {@link IllegalArgumentException}, at the latest when the options are built.
 *
 * @param <S> the type that each setter returns
 */
public abstract class OptionSetters<S> {
  int size = 10;
  final Map<String, Integer> limits = new TreeMap<>();
  final Map<String, Integer> atLeast = new TreeMap<>();
  final Set<String> only = new TreeSet<>();
  final Set<String> pins = new LinkedHashSet<>();
  final Set<String> exclusions = new TreeSet<>();
  ObjectiveKind objective = ObjectiveKind.BALANCED;
  Similarity similarity = Similarity.cosine();
  double diversity = 0.5;
  String algorithm = "random-multi-greedy";
  Tuning tuning = Tuning.DEFAULT;
  boolean refine = true;
  @Nullable Double budget;
  double minGain;
  @Nullable Integer maxChanges;

  OptionSetters() {}

  abstract S self();

  /** The most items in the set; 10 by default. */
  public S size(int most) {
    size = most;
    return self();
  }

  /**
   * The most items with this label. A label that ends in {@code *} covers each label with that
   * prefix.
   */
  public S limit(String label, int most) {
    limits.put(label, most);
    return self();
  }

  /** The fewest items with this label. */
  public S atLeast(String label, int fewest) {
    atLeast.put(label, fewest);
    return self();
  }

  /** Candidates need one of the labels given here; other items still count as audience. */
  public S only(String... labels) {
    Collections.addAll(only, labels);
    return self();
  }

  /**
   * Items that are always in the set. They count against its limits, and need no {@link #only}
   * label.
   */
  public S pin(String... ids) {
    Collections.addAll(pins, ids);
    return self();
  }

  /** Items that are never in the set; they still count as audience. */
  public S exclude(String... ids) {
    Collections.addAll(exclusions, ids);
    return self();
  }

  /** What makes a set valuable; balanced by default. */
  public S objective(ObjectiveKind kind) {
    objective = kind;
    return self();
  }

  /** How items are compared; cosine by default. */
  public S similarity(Similarity measure) {
    similarity = measure;
    return self();
  }

  /** For balanced and log-det: 0 is relevance alone, 1 is variety alone; 0.5 by default. */
  public S diversity(double share) {
    diversity = share;
    return self();
  }

  /** One of {@link io.medley.solvers.algorithm.Algorithms#names}. */
  public S algorithm(String name) {
    algorithm = name;
    return self();
  }

  /** The accuracy that the algorithm trades for fewer queries; 0.1 by default. */
  public S epsilon(double epsilon) {
    tuning = tuning.withEpsilon(epsilon);
    return self();
  }

  /** Fixes every random choice; 0 by default. */
  public S seed(long seed) {
    tuning = tuning.withSeed(seed);
    return self();
  }

  /** How many candidate sets the algorithm grows (ℓ); null leaves it to the algorithm. */
  public S sets(@Nullable Integer count) {
    tuning = tuning.withSets(count);
    return self();
  }

  /** The chance that the algorithm keeps a pick (p); null leaves it to the algorithm. */
  public S keepProbability(@Nullable Double probability) {
    tuning = tuning.withKeepProbability(probability);
    return self();
  }

  /** Whether the algorithm's answer is improved afterwards; true by default. */
  public S refine(boolean improve) {
    refine = improve;
    return self();
  }

  /** The most that the members' costs may add up to; null for no budget. */
  public S budget(@Nullable Double most) {
    budget = most;
    return self();
  }

  /** The share by which a new set must beat the previous one to replace it: 0.01 is 1%. */
  public S minGain(double share) {
    minGain = share;
    return self();
  }

  /** The most members of the previous set that may be swapped out; null for any number. */
  public S maxChanges(@Nullable Integer most) {
    maxChanges = most;
    return self();
  }

  /** Replaces every setting with those of the options. */
  public S options(Options options) {
    size = options.size();
    limits.clear();
    limits.putAll(options.limits().asMap());
    atLeast.clear();
    atLeast.putAll(options.atLeast());
    only.clear();
    only.addAll(options.only());
    pins.clear();
    pins.addAll(options.pins());
    exclusions.clear();
    exclusions.addAll(options.exclusions());
    objective = options.objective();
    similarity = options.similarity();
    diversity = options.diversity();
    algorithm = options.algorithm();
    tuning = options.tuning();
    refine = options.refine();
    budget = options.budget();
    minGain = options.minGain();
    maxChanges = options.maxChanges();
    return self();
  }
}
