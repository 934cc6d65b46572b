package io.medley.embedders;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/** How the vectors of a text's tokens become the text's. */
enum Pooling {
  MEAN,
  FIRST_TOKEN,
  LAST_TOKEN,
  MAX;

  private static final String FLAG = "pooling_mode_";
  private static final Map<String, Pooling> BY_NAME =
      Map.of(
          "mean",
          MEAN,
          "mean_sqrt_len",
          MEAN,
          "cls",
          FIRST_TOKEN,
          "lasttoken",
          LAST_TOKEN,
          "max",
          MAX);

  /** From the content of Sentence Transformers' {@code 1_Pooling/config.json}. */
  static Pooling of(JsonNode config) {
    List<String> flagged =
        config.properties().stream()
            .filter(field -> field.getKey().startsWith(FLAG) && field.getValue().asBoolean())
            .map(field -> field.getKey().substring(FLAG.length()).replaceFirst("_tokens?$", ""))
            .toList();
    JsonNode mode = config.path("pooling_mode");
    List<String> named =
        mode.isArray() ? mode.valueStream().map(JsonNode::asText).toList() : flagged;
    String name =
        mode.isTextual() ? mode.asText() : named.isEmpty() ? "mean" : String.join(" and ", named);
    Pooling pooling = BY_NAME.get(name);
    if (pooling == null) {
      throw new IllegalArgumentException(
          "its pooling is " + name + ", and only cls, mean, max or lasttoken can be applied");
    }
    return pooling;
  }

  /** The vector of a text of so many tokens. An output of one row is that vector already. */
  float[] apply(OnnxModel.Output output, int tokens) {
    int rows = Math.min(tokens, output.rows());
    return switch (this) {
      case MEAN -> output.meanOfRows(rows);
      case FIRST_TOKEN -> output.row(0);
      case LAST_TOKEN -> output.row(rows - 1);
      case MAX -> largest(output, rows);
    };
  }

  private static float[] largest(OnnxModel.Output output, int rows) {
    float[] largest = output.row(0);
    for (int row = 1; row < rows; row++) {
      float[] next = output.row(row);
      for (int i = 0; i < next.length; i++) {
        largest[i] = Math.max(largest[i], next[i]);
      }
    }
    return largest;
  }
}
