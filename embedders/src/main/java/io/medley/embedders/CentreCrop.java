package io.medley.embedders;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * The middle of a picture, which is all that many image models were trained to see.
 *
 * @param width the share of the picture that is kept across
 * @param ofShorterSide whether both shares are of the shorter side, so that shapes are kept
 */
record CentreCrop(double width, double height, boolean ofShorterSide) {
  /** From this size on, ConvNeXt stretches the whole picture. */
  private static final int UNCROPPED_CONVNEXT = 384;

  /** What a Hugging Face {@code preprocessor_config.json} asks for; null for the whole picture. */
  static @Nullable CentreCrop of(JsonNode preparation) {
    JsonNode size = preparation.path("size");
    double shorter = size.asDouble(size.path("shortest_edge").asDouble());
    double share = preparation.path("crop_pct").asDouble();
    if (share > 0 && !preparation.has("crop_size")) {
      return shorter < UNCROPPED_CONVNEXT ? new CentreCrop(share, share, true) : null;
    }
    if (!preparation.path("do_center_crop").asBoolean(preparation.has("crop_size"))) {
      return null;
    }
    return new CentreCrop(
        share(preparation, "width", shorter),
        share(preparation, "height", shorter),
        !size.has("width"));
  }

  Picture apply(Picture picture) {
    int shorter = Math.min(picture.width(), picture.height());
    return picture.centre(
        width * (ofShorterSide ? shorter : picture.width()),
        height * (ofShorterSide ? shorter : picture.height()));
  }

  private static double share(JsonNode preparation, String axis, double shorter) {
    JsonNode crop = preparation.path("crop_size");
    double kept = crop.asDouble(crop.path(axis).asDouble());
    double resized = preparation.path("size").path(axis).asDouble(shorter);
    return kept > 0 && resized > 0 ? kept / resized : 1;
  }
}
