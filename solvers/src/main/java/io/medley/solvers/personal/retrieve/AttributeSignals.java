package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.AttributeScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The items' attributes, such as a price or a brand: each one's value, and how near that is to
 * those of the user's items. This offers no items.
 */
@Internal
public final class AttributeSignals implements Retriever {
  /** By the place of the attribute among the model's. */
  private static final List<Derived<float[]>> COLUMNS =
      IntStream.range(0, AttributeScale.MOST)
          .mapToObj(
              place ->
                  Derived.column(
                      (items, item) ->
                          items
                              .model()
                              .attributes()
                              .get(place)
                              .read(items.entry(item).attributes())))
          .toList();

  private final List<AttributeScale> scales;
  private final float[][] columns;

  public AttributeSignals(ItemIndex items) {
    scales = items.model().attributes();
    columns = new float[scales.size()][];
    Arrays.setAll(columns, place -> items.get(COLUMNS.get(place)));
  }

  @Override
  public Evidence retrieve(Query query) {
    if (scales.isEmpty()) {
      return Evidence.NONE;
    }
    float[] weights = Horizon.LONG.weights(query.profile());
    int[] liked =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] > 0 && query.met()[i] >= 0)
            .toArray();
    List<Signal> signals = new ArrayList<>();
    for (int place = 0; place < columns.length; place++) {
      float[] column = columns[place];
      String name = "item." + scales.get(place).name();
      if (scales.get(place).isText()) {
        Map<Float, Double> shares = new HashMap<>();
        for (int i : liked) {
          shares.merge(column[query.met()[i]], (double) weights[i], Double::sum);
        }
        shares.remove(0f);
        signals.add(
            Signal.personal(
                name + " as the user's",
                0,
                item -> Signal.root(shares.getOrDefault(column[item], 0.0))));
      } else {
        double usual =
            Arrays.stream(liked).mapToDouble(i -> column[query.met()[i]]).average().orElse(0);
        signals.add(Signal.ofItem(name, 0, item -> column[item]));
        signals.add(
            Signal.learned(name + " beside the user's", item -> Math.abs(column[item] - usual)));
      }
    }
    return Evidence.ofSignals(signals);
  }
}
