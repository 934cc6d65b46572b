package io.medley.solvers.personal;

import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The items that share labels with the user's recent ones, which needs no feedback on those items.
 * Each item's labels are a vector of length 1, in which rarer labels count for more.
 */
final class LabelRetriever implements Retriever {
  /** A search reads this many entries of the labels' lists of items, the telling labels first. */
  private static final int MOST_READ = 16_000;

  private static final int MOST_LABELS_SEARCHED = 64;

  private final int[][] labelsOfItem;
  private final int[][] itemsOfLabel;
  private final float[] rarity;
  private final float[] inverseLength;

  LabelRetriever(ItemIndex items) {
    Map<String, Integer> numbers = new HashMap<>();
    labelsOfItem = new int[items.size()][];
    for (int item = 0; item < labelsOfItem.length; item++) {
      List<String> names = items.entry(item).labels().names();
      labelsOfItem[item] = new int[names.size()];
      Arrays.setAll(
          labelsOfItem[item], i -> numbers.computeIfAbsent(names.get(i), name -> numbers.size()));
    }
    itemsOfLabel = Rows.transpose(labelsOfItem, numbers.size());
    rarity = new float[numbers.size()];
    for (int label = 0; label < rarity.length; label++) {
      rarity[label] = (float) StrictMath.log((items.size() + 1.0) / itemsOfLabel[label].length);
    }
    inverseLength = new float[items.size()];
    for (int item = 0; item < inverseLength.length; item++) {
      double squares = 0;
      for (int label : labelsOfItem[item]) {
        squares += rarity[label] * rarity[label];
      }
      inverseLength[item] = squares == 0 ? 0 : (float) (1 / Math.sqrt(squares));
    }
  }

  @Override
  public Evidence retrieve(Query query) {
    if (rarity.length == 0) {
      return Evidence.NONE;
    }
    float[] weights = Horizon.MEDIUM.weights(query.profile());
    float[] recent = taste(query.met(), weights);
    float[] lasting = taste(query.met(), Horizon.LONG.weights(query.profile()));
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return query.best(search(recent), count, 0);
      }

      @Override
      public double score(int item) {
        return match(recent, item);
      }

      @Override
      public List<Signal> signals() {
        return List.of(
            Signal.personal("recent labels", 1, this::score),
            Signal.personal("any recent label", 1.5, item -> Signal.root(score(item))),
            Signal.personal("lasting labels", 1.5, item -> match(lasting, item)));
      }

      @Override
      public List<String> because(int item) {
        float[] own = taste(new int[] {item}, new float[] {1});
        int[] met = query.met();
        return query.strongest(
            weights.length,
            i -> met[i] < 0 || weights[i] == 0 ? 0 : Math.sqrt(weights[i]) * match(own, met[i]));
      }
    };
  }

  /** By label, the weighted sum of these items' vectors, times the label's rarity once more. */
  private float[] taste(int[] items, float[] weights) {
    float[] taste = new float[rarity.length];
    for (int i = 0; i < weights.length; i++) {
      if (items[i] >= 0 && weights[i] != 0) {
        float weight = weights[i] * inverseLength[items[i]];
        for (int label : labelsOfItem[items[i]]) {
          taste[label] += weight * rarity[label] * rarity[label];
        }
      }
    }
    return taste;
  }

  private float match(float[] taste, int item) {
    float sum = 0;
    for (int label : labelsOfItem[item]) {
      sum += taste[label];
    }
    return sum * inverseLength[item];
  }

  /** Each item's {@link #match}, as far as the bound on reading allows. */
  private float[] search(float[] taste) {
    Top telling = new Top(MOST_LABELS_SEARCHED, 0);
    for (int label = 0; label < taste.length; label++) {
      telling.offer(label, taste[label]);
    }
    float[] scores = new float[labelsOfItem.length];
    int left = MOST_READ;
    for (int label : telling.drain()) {
      int[] items = itemsOfLabel[label];
      int read = Math.min(left, items.length);
      for (int i = 0; i < read; i++) {
        scores[items[i]] += taste[label] * inverseLength[items[i]];
      }
      left -= read;
    }
    return scores;
  }
}
