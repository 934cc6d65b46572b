package io.medley.solvers.filter;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.NumberedItems;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which items may be in a set. Every way to a set asks this one filter, and nothing that comes
 * later brings an item back: no pin, floor or fallback.
 *
 * @param layers an item must pass them all; a request adds its own to its feed's
 */
@Internal
public record ItemFilter(List<Layer> layers) {

  /** Passes every item. */
  public static final ItemFilter OPEN = new ItemFilter(List.of());

  /**
   * The filters that were given together, in one feed or one request.
   *
   * @param pins these need no label of the {@code only} in this layer
   */
  public record Layer(LabelFilter labels, Set<String> pins, Set<String> exclusions) {
    private LabelFilter labelsFor(String id) {
      return pins.contains(id) ? labels.forPins() : labels;
    }

    private boolean allows(String id, List<Label> ofItem) {
      return !exclusions.contains(id) && labelsFor(id).allows(ofItem);
    }
  }

  /** The filter of one layer. */
  public static ItemFilter of(LabelFilter labels, Set<String> pins, Set<String> exclusions) {
    return labels.isOpen() && exclusions.isEmpty()
        ? OPEN
        : new ItemFilter(List.of(new Layer(labels, pins, exclusions)));
  }

  /** Passes the items that pass both. */
  public ItemFilter and(ItemFilter other) {
    return other.isOpen()
        ? this
        : new ItemFilter(Stream.concat(layers.stream(), other.layers.stream()).distinct().toList());
  }

  /** Whether every item passes. */
  public boolean isOpen() {
    return layers.isEmpty();
  }

  /** Whether an item's labels can decide if it passes. */
  public boolean readsLabels() {
    return layers.stream().anyMatch(layer -> !layer.labels.isOpen());
  }

  /** Whether an item with this id and these labels passes. */
  public boolean allows(String id, List<String> labels) {
    return isOpen() || passes(id, Label.distinct(labels));
  }

  /** The candidates that pass. */
  public Candidates applyTo(Candidates all) {
    if (isOpen()) {
      return all;
    }
    BitSet passing = ruledOut(all, labels -> failing(all, labels));
    passing.flip(0, all.size());
    return all.at(passing.stream().toArray());
  }

  /**
   * A new set of the candidates that do not pass.
   *
   * @param failing does what {@link #failing} does, perhaps from a cache; its answers are only read
   */
  public BitSet ruledOut(NumberedItems all, Function<LabelFilter, BitSet> failing) {
    BitSet out = new BitSet(all.size());
    layers.stream()
        .filter(layer -> !layer.labels.isOpen())
        .forEach(layer -> out.or(failing.apply(layer.labels)));
    for (Layer layer : layers) {
      for (Set<String> named : List.of(layer.pins, layer.exclusions)) {
        named.stream()
            .mapToInt(all::find)
            .filter(item -> item >= 0)
            .forEach(
                item ->
                    out.set(item, !passes(all.get(item).id(), all.get(item).labels().distinct())));
      }
    }
    return out;
  }

  /**
   * A new set of the candidates whose labels do not pass. Each list of labels is looked at once.
   */
  public static BitSet failing(Candidates all, LabelFilter filter) {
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

  /** Its rules, in words. */
  public List<String> rules() {
    return rules(layers.stream());
  }

  /** In words, the rules of the layers that keep this item out. */
  public List<String> rulesAgainst(String id, List<String> labels) {
    List<Label> distinct = Label.distinct(labels);
    return rules(
        layers.stream()
            .filter(layer -> !layer.allows(id, distinct))
            .map(
                layer ->
                    new Layer(
                        layer.labelsFor(id),
                        Set.of(),
                        layer.exclusions.contains(id) ? Set.of(id) : Set.of())));
  }

  private static List<String> rules(Stream<Layer> some) {
    return some.flatMap(
            layer ->
                Stream.concat(
                    layer.labels.rules().stream(),
                    layer.exclusions.isEmpty() ? Stream.empty() : Stream.of("the exclusions")))
        .distinct()
        .toList();
  }

  private boolean passes(String id, List<Label> labels) {
    return layers.stream().allMatch(layer -> layer.allows(id, labels));
  }
}
