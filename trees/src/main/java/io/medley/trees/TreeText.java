package io.medley.trees;

import io.medley.solvers.personal.model.Forest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One tree in LightGBM's text format: lines of {@code name=values}, with a value for each split or
 * leaf. A child that is negative is the complement of a leaf's number.
 */
final class TreeText {
  private final Map<String, String[]> fields = new HashMap<>();
  private final Forest.Tree tree = Forest.Tree.blank();

  private TreeText(String text) {
    text.lines()
        .map(line -> line.split("=", 2))
        .filter(field -> field.length == 2)
        .forEach(field -> fields.put(field[0], field[1].split(" ", -1)));
    fill(0, number("num_leaves", 0) > 1 ? 0 : ~0);
  }

  /** All the trees of a model. */
  static List<Forest.Tree> parse(String model) {
    return Arrays.stream(model.substring(0, model.indexOf("end of trees")).split("\nTree=", -1))
        .skip(1)
        .map(text -> new TreeText(text).tree)
        .toList();
  }

  /** A leaf above the last level fills all the leaves beneath it. */
  private void fill(int node, int source) {
    if (node >= Forest.Tree.SPLITS) {
      tree.leaves()[node - Forest.Tree.SPLITS] = (float) number("leaf_value", ~source);
      return;
    }
    boolean splits = source >= 0;
    if (splits) {
      double threshold = number("threshold", source);
      float nearest = (float) threshold;
      tree.columns()[node] = (int) number("split_feature", source);
      tree.thresholds()[node] = nearest > threshold ? Math.nextDown(nearest) : nearest;
    }
    fill(2 * node + 1, splits ? (int) number("left_child", source) : source);
    fill(2 * node + 2, splits ? (int) number("right_child", source) : source);
  }

  private double number(String field, int place) {
    return Double.parseDouble(Objects.requireNonNull(fields.get(field), field)[place]);
  }
}
