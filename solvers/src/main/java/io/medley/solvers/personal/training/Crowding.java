package io.medley.solvers.personal.training;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How far users' choices fall on the same few items. A thousand users who all take this week's hit
 * say much about taste, but are one case of what makes a hit.
 *
 * @param choicesOfAnItem how many choices fell on the item of an average choice; at least 1
 * @param items how many items, if all were taken equally often, would be as crowded
 */
record Crowding(double choicesOfAnItem, double items) {
  static Crowding of(List<Example> examples) {
    Map<Integer, Double> choices = new TreeMap<>();
    for (Example example : examples) {
      float[] targets = example.targets();
      for (int i = 0; i < targets.length; i++) {
        if (targets[i] > 0) {
          choices.merge(example.items()[i], (double) targets[i], Double::sum);
        }
      }
    }
    double total = choices.values().stream().mapToDouble(count -> count).sum();
    double squares = choices.values().stream().mapToDouble(count -> count * count).sum();
    double ofAnItem = Math.max(1, squares / Math.max(1, total));
    return new Crowding(ofAnItem, total / ofAnItem);
  }
}
