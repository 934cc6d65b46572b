package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.retrieve.PairGraph.Links;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The items two pairs away from the user's recent ones. They fill in where the log is too thin for
 * two related items to have met in one history.
 */
@Internal
public record WalkRetriever(ItemIndex items) implements Retriever {
  /** The second step starts from this many of the items that the first step reaches. */
  private static final int STOPS = 20;

  @Override
  public Evidence retrieve(Query query) {
    float[] weights = Horizon.SHORT.weights(query.profile());
    int length = weights.length;
    while (length > 0 && weights[length - 1] == 0) {
      length--;
    }
    Links[] starts = new Links[length];
    Arrays.setAll(starts, place -> items.pairs().ofMet(query, place));
    SparseSums first = step(starts, weights);
    // An item that the filter rules out cannot be chosen, but a walk may pass through it.
    int[] stops = first.best(query.unmet(), STOPS, 1);
    if (stops.length == 0) {
      return Evidence.NONE;
    }
    Links[] onward = Arrays.stream(stops).mapToObj(items.pairs()::of).toArray(Links[]::new);
    float[] reach = new float[stops.length];
    for (int stop = 0; stop < stops.length; stop++) {
      reach[stop] = first.get(stops[stop], 0);
    }
    SparseSums second = step(onward, reach);
    return new Evidence() {
      /** By start, its strength to each stop; found when the first reason needs it. */
      private final float[][] toStops = new float[starts.length][];

      @Override
      public int[] best(int count) {
        return second.best(query::allows, count, 1);
      }

      @Override
      public double score(int item) {
        return second.get(item, 0);
      }

      @Override
      public List<Signal> signals() {
        return List.of(Signal.personal("two pairs away", 1.5, item -> Signal.root(score(item))));
      }

      @Override
      public @Nullable List<String> because(int item) {
        double[] toItem = Arrays.stream(onward).mapToDouble(row -> row.strengthTo(item)).toArray();
        return query.supporters(item, starts.length, place -> weights[place] * via(place, toItem));
      }

      private double via(int start, double[] toItem) {
        if (toStops[start] == null) {
          toStops[start] = new float[stops.length];
          for (int stop = 0; stop < stops.length; stop++) {
            toStops[start][stop] = starts[start].strengthTo(stops[stop]);
          }
        }
        double sum = 0;
        for (int stop = 0; stop < stops.length; stop++) {
          sum += toStops[start][stop] * toItem[stop];
        }
        return sum;
      }
    };
  }

  private SparseSums step(Links[] rows, float[] weights) {
    int most = 0;
    for (Links row : rows) {
      most += row.items().length;
    }
    SparseSums sums = new SparseSums(items.size(), most, 1);
    for (int from = 0; from < rows.length; from++) {
      sums.add(
          rows[from].items(), rows[from].items().length, 0, weights[from], rows[from].strengths());
    }
    return sums;
  }
}
