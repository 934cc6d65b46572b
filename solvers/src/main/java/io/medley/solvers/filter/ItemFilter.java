package io.medley.solvers.filter;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.catalog.NumberedItems;
import io.medley.solvers.catalog.Overview;
import io.medley.solvers.rule.Rule;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which items may be in a set. Every way to a set asks this one filter, and nothing that comes
 * later brings an item back: no pin, floor or fallback. An item that is not available never passes.
 * Times are in milliseconds since 1970.
 *
 * @param layers an item must pass them all; a request adds its own to its feed's
 */
@Internal
public record ItemFilter(List<Layer> layers) {
  /** Passes every available item. */
  public static final ItemFilter OPEN = new ItemFilter(List.of());

  private static final ItemFunction AVAILABLE =
      new ItemFunction() {
        @Override
        public List<String> fields() {
          return List.of("available");
        }

        @Override
        public double apply(List<@Nullable Object> values, long now) {
          return Boolean.TRUE.equals(values.get(0)) ? 1 : 0;
        }

        @Override
        public boolean isCondition() {
          return true;
        }
      };

  /**
   * The filters that were given together, in one feed or one request.
   *
   * @param pins these need no label of the {@code only} in this layer
   */
  public record Layer(
      LabelFilter labels, @Nullable Rule where, Set<String> pins, Set<String> exclusions) {
    private LabelFilter labelsFor(String id) {
      return pins.contains(id) ? labels.forPins() : labels;
    }

    private boolean allows(Entry item, long now) {
      return !exclusions.contains(item.id()) && allowsLabels(item) && meetsRule(item, now);
    }

    private boolean allowsLabels(Entry item) {
      return labels.isOpen() || labelsFor(item.id()).allows(item.labels().distinct());
    }

    private boolean meetsRule(Entry item, long now) {
      return where == null || where.holdsFor(item, now);
    }

    private Stream<String> rules() {
      return Stream.of(
              labels.rules().stream(),
              Stream.ofNullable(where).map(Rule::inWords),
              exclusions.stream().limit(1).map(unused -> "the exclusions"))
          .flatMap(rules -> rules);
    }

    /** The same, with only what keeps this item out. */
    private Layer against(Entry item, long now) {
      return new Layer(
          allowsLabels(item) ? LabelFilter.anyOf(Set.of()) : labelsFor(item.id()),
          meetsRule(item, now) ? null : where,
          Set.of(),
          exclusions.contains(item.id()) ? exclusions : Set.of());
    }
  }

  /** The filter of one layer. */
  public static ItemFilter of(
      LabelFilter labels, @Nullable Rule where, Set<String> pins, Set<String> exclusions) {
    return labels.isOpen() && where == null && exclusions.isEmpty()
        ? OPEN
        : new ItemFilter(List.of(new Layer(labels, where, pins, exclusions)));
  }

  /** Passes the items that pass both. */
  public ItemFilter and(ItemFilter other) {
    return other.layers.isEmpty()
        ? this
        : new ItemFilter(Stream.concat(layers.stream(), other.layers.stream()).distinct().toList());
  }

  /** Whether an item's labels, or other fields that a rule reads, can decide if it passes. */
  public boolean readsItemFields() {
    return layers.stream().anyMatch(layer -> !layer.labels.isOpen() || layer.where != null);
  }

  /** The {@code where} of each layer that has one. */
  public List<Rule> conditions() {
    return layers.stream().map(Layer::where).filter(Objects::nonNull).distinct().toList();
  }

  /** Whether the item passes. */
  public boolean allows(Entry item, long now) {
    return item.available() && allowsIfAvailable(item, now);
  }

  /** Whether the item would pass if it were available. */
  public boolean allowsIfAvailable(Entry item, long now) {
    return layers.stream().allMatch(layer -> layer.allows(item, now));
  }

  /**
   * The candidates that pass.
   *
   * @param retrieved whether all but the pins are known to be available and to meet each condition
   */
  public Candidates applyTo(Candidates all, long now, boolean retrieved, Set<String> pins) {
    if (layers.isEmpty() && !all.overview().anyUnavailable()) {
      return all;
    }
    BitSet out = retrieved ? new BitSet() : failingConditions(all, now);
    addOthers(out, all, labels -> failing(all, labels), now);
    judge(pins, out, all, now);
    out.flip(0, all.size());
    return all.at(out.stream().toArray());
  }

  /**
   * A new set of the items that do not pass.
   *
   * @param failing gives the items whose labels do not pass; its answers are only read
   */
  public BitSet ruledOut(NumberedItems all, Function<LabelFilter, BitSet> failing, long now) {
    BitSet out = failingConditions(all, now);
    addOthers(out, all, failing, now);
    return out;
  }

  /** Its rules, in words, as far as they bear on these items. */
  public List<String> rules(Overview items) {
    return inWords(layers.stream(), items.anyUnavailable());
  }

  /** In words, the rules that keep this item out. */
  public List<String> rulesAgainst(Entry item, long now) {
    return inWords(layers.stream().map(layer -> layer.against(item, now)), !item.available());
  }

  /**
   * A new set of the candidates whose labels do not pass. Each list of labels is looked at once.
   */
  private static BitSet failing(Candidates all, LabelFilter filter) {
    BitSet failing = new BitSet(all.size());
    Boolean[] verdicts = new Boolean[all.labelSetIndexes()];
    for (int item = 0; item < all.size(); item++) {
      int labels = all.labelSet(item);
      if (verdicts[labels] == null) {
        verdicts[labels] = filter.allows(all.get(item).labels().distinct());
      }
      if (!verdicts[labels]) {
        failing.set(item);
      }
    }
    return failing;
  }

  private BitSet failingConditions(NumberedItems all, long now) {
    BitSet out = new BitSet(all.size());
    if (all.overview().anyUnavailable()) {
      out.or(all.failing(AVAILABLE, now));
    }
    conditions().forEach(rule -> rule.functions().forEach(term -> out.or(all.failing(term, now))));
    return out;
  }

  /** Adds the items that labels and exclusions keep out. */
  private void addOthers(
      BitSet out, NumberedItems all, Function<LabelFilter, BitSet> failing, long now) {
    layers.stream()
        .filter(layer -> !layer.labels.isOpen())
        .forEach(layer -> out.or(failing.apply(layer.labels)));
    for (Layer layer : layers) {
      judge(layer.pins, out, all, now);
      layer.exclusions.stream().mapToInt(all::find).filter(item -> item >= 0).forEach(out::set);
    }
  }

  /** Decides on these items one by one. */
  private void judge(Set<String> ids, BitSet out, NumberedItems all, long now) {
    ids.stream()
        .mapToInt(all::find)
        .filter(item -> item >= 0)
        .forEach(item -> out.set(item, !allows(all.get(item), now)));
  }

  private static List<String> inWords(Stream<Layer> some, boolean availability) {
    return Stream.concat(
            some.flatMap(Layer::rules), availability ? Stream.of("availability") : Stream.empty())
        .distinct()
        .toList();
  }
}
