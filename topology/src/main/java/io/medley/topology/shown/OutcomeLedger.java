package io.medley.topology.shown;

import io.medley.schemas.Feed;
import io.medley.solvers.Internal;
import io.medley.solvers.outcome.ListChange;
import io.medley.solvers.outcome.Outcomes;
import io.medley.solvers.outcome.VariantSums;
import io.medley.solvers.outcome.VariantSums.Totals;
import io.medley.topology.Variants;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.store.PrefixedStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The outcomes of one catalogue's feeds: sums for each variant, and each user's part in them. */
@Internal
public final class OutcomeLedger {
  /** The one variant of a feed that has none. */
  private static final String DEFAULT = "default";

  /**
   * One feed's counts since its variants last changed.
   *
   * @param run tells them from the feed's earlier counts
   * @param variants their definitions
   */
  record Sums(long run, Map<String, String> variants, Map<String, VariantSums> byVariant) {}

  /**
   * One user's part in a feed's counts.
   *
   * @param since the time of their earliest list in it; a click on an earlier one does not count
   */
  record Part(long run, String variant, long since, Totals totals) {}

  private record Experiment(Map<String, String> definitions, Variants variants) {}

  /** By feed. */
  private final PrefixedStore sums;

  /** By {@code pseudonym/feed}. */
  private final PrefixedStore parts;

  private final Function<String, @Nullable Feed> feeds;
  private final Map<String, Experiment> experiments = new HashMap<>();

  /** The function gives the definition in force of the feed with a name. */
  public OutcomeLedger(PrefixedStore store, Function<String, @Nullable Feed> feeds) {
    sums = store.in("sums");
    parts = store.in("parts");
    this.feeds = feeds;
  }

  /** Null if there is no such feed. Any thread may ask. */
  public @Nullable Outcomes outcomes(String feed) {
    Feed definition = feeds.apply(feed);
    if (definition == null) {
      return null;
    }
    Sums counted = sumsOf(feed);
    Function<String, VariantSums> of =
        name ->
            counted == null
                ? VariantSums.NONE
                : counted.byVariant().getOrDefault(name, VariantSums.NONE);
    List<Outcomes.Arm> arms =
        new Variants(definition)
            .all().stream()
                .map(one -> new Outcomes.Arm(one.name(), one.share(), of.apply(one.name())))
                .toList();
    return Outcomes.of(
        arms.isEmpty() ? List.of(new Outcomes.Arm(DEFAULT, 1, of.apply(DEFAULT))) : arms);
  }

  /** The feeds that have had an impression. Any thread may ask. */
  public List<String> countedFeeds() {
    return sums.keys();
  }

  /** Counting starts anew if the feed's variants have changed, or if it has gone. */
  void feedChanged(String feed) {
    experiments.remove(feed);
    Sums counted = sumsOf(feed);
    Feed definition = counted == null ? null : feeds.apply(feed);
    if (counted != null
        && (definition == null || !definition.getVariants().equals(counted.variants()))) {
      sums.put(feed, null);
    }
  }

  void add(String pseudonym, ListChange change, long now) {
    SelectionId id = SelectionId.parse(change.selection());
    String feed = change.feed() == null && id != null ? id.feed() : change.feed();
    Experiment experiment =
        feed == null || change.forgotten()
            ? null
            : experiments.computeIfAbsent(feed, this::experimentOf);
    if (feed == null || experiment == null) {
      return;
    }
    Variants.Variant variant = experiment.variants().ofPseudonym(feed, pseudonym);
    if (variant != null
        && id != null
        && id.feed().equals(feed)
        && !id.variant().equals(variant.name())) {
      // The answer was made before the experiment, or for somebody else.
      return;
    }
    Sums counted =
        Objects.requireNonNullElseGet(
            sumsOf(feed), () -> new Sums(now, experiment.definitions(), Map.of()));
    byte[] stored = parts.in(pseudonym).get(feed);
    Part part = stored == null ? null : MessageFormat.read(stored, Part.class);
    if (part == null || part.run() != counted.run()) {
      part =
          new Part(
              counted.run(),
              variant == null ? DEFAULT : variant.name(),
              Long.MAX_VALUE,
              Totals.NONE);
    }
    if (change.lists() > 0 || change.time() >= part.since()) {
      Totals totals = part.totals().plus(change);
      parts
          .in(pseudonym)
          .put(
              feed,
              MessageFormat.write(
                  new Part(
                      part.run(), part.variant(), Math.min(part.since(), change.time()), totals)));
      replace(feed, counted, part, totals);
    }
  }

  /** What a user who has only been away did stays in the sums, where nothing leads back to them. */
  void remove(String pseudonym, boolean erased) {
    parts
        .in(pseudonym)
        .forEach(
            (feed, bytes) -> {
              Part part = MessageFormat.read(bytes, Part.class);
              Sums counted = sumsOf(feed);
              if (erased && counted != null && counted.run() == part.run()) {
                replace(feed, counted, part, Totals.NONE);
              }
            });
    parts.in(pseudonym).clear();
  }

  private void replace(String feed, Sums counted, Part part, Totals totals) {
    Map<String, VariantSums> byVariant = new TreeMap<>(counted.byVariant());
    byVariant.put(
        part.variant(),
        byVariant.getOrDefault(part.variant(), VariantSums.NONE).replacing(part.totals(), totals));
    byVariant.values().removeIf(left -> left.users() == 0);
    sums.put(
        feed,
        byVariant.isEmpty()
            ? null
            : MessageFormat.write(new Sums(counted.run(), counted.variants(), byVariant)));
  }

  private @Nullable Sums sumsOf(String feed) {
    byte[] stored = sums.get(feed);
    return stored == null ? null : MessageFormat.read(stored, Sums.class);
  }

  private @Nullable Experiment experimentOf(String feed) {
    Feed definition = feeds.apply(feed);
    return definition == null
        ? null
        : new Experiment(definition.getVariants(), new Variants(definition));
  }
}
