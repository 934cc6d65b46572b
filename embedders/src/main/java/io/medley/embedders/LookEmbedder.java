package io.medley.embedders;

import java.nio.FloatBuffer;

/**
 * A picture's look: histograms of gradient directions, and mean colours, on coarse grids.
 *
 * <p>Directions are counted twice. Over the full circle they tell light on dark from dark on light;
 * over half of it they see the same outline in both.
 */
final class LookEmbedder implements Embedder {
  private static final int SIDE = 32;
  private static final int DIRECTIONS = 16;
  private static final Grid EDGE_GRID = new Grid(5);
  private static final Grid COLOUR_GRID = new Grid(4);
  private static final int COLOUR_CHANNELS = 3;

  // Beside the two histograms, each of length 1. A weight applies to a cell's mean, from -1 to 1.
  private static final float HUE_WEIGHT = 1.1f;
  private static final float BRIGHTNESS_WEIGHT = 0.4f;

  @Override
  public String name() {
    return "look";
  }

  @Override
  public int dimension() {
    return EDGE_GRID.cells() * (DIRECTIONS + DIRECTIONS / 2)
        + COLOUR_GRID.cells() * COLOUR_CHANNELS;
  }

  @Override
  public Medium medium() {
    return Medium.PICTURE;
  }

  @Override
  public float[] embed(Content content) {
    Picture picture = content.picture();
    if (picture == null) {
      return new float[dimension()];
    }
    Pixels pixels = picture.resized(SIDE, SIDE);
    float[] grey = pixels.grey();
    float[] fullCircle = gradients(grey);
    float[] halfCircle = withOppositesMerged(fullCircle);
    return Vectors.normalise(
        FloatBuffer.allocate(dimension())
            .put(comparable(fullCircle))
            .put(comparable(halfCircle))
            .put(colours(pixels.rgb(), grey))
            .array());
  }

  /** For each cell and direction, how strongly the brightness changes that way. */
  private static float[] gradients(float[] grey) {
    float[] sums = new float[EDGE_GRID.cells() * DIRECTIONS];
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        float across = at(grey, x + 1, y) - at(grey, x - 1, y);
        float down = at(grey, x, y + 1) - at(grey, x, y - 1);
        double strength = Math.sqrt(across * across + down * down);
        // StrictMath, so that every processor gives the same vector.
        double direction = (StrictMath.atan2(down, across) / (2 * Math.PI) + 1) * DIRECTIONS;
        int below = (int) direction;
        double shareAbove = direction - below;
        EDGE_GRID.add(sums, x, y, below % DIRECTIONS, strength * (1 - shareAbove));
        EDGE_GRID.add(sums, x, y, (below + 1) % DIRECTIONS, strength * shareAbove);
      }
    }
    return sums;
  }

  private static float at(float[] grey, int x, int y) {
    return grey[Math.max(0, Math.min(SIDE - 1, y)) * SIDE + Math.max(0, Math.min(SIDE - 1, x))];
  }

  private static float[] withOppositesMerged(float[] fullCircle) {
    int half = DIRECTIONS / 2;
    float[] merged = new float[fullCircle.length / 2];
    for (int i = 0; i < fullCircle.length; i++) {
      merged[i / DIRECTIONS * half + i % half] += fullCircle[i];
    }
    return merged;
  }

  /** Roots keep one strong edge from deciding, and centring puts unrelated pictures near 0. */
  private static float[] comparable(float[] histograms) {
    for (int i = 0; i < histograms.length; i++) {
      histograms[i] = (float) Math.sqrt(histograms[i]);
    }
    return Vectors.normalise(Vectors.centre(histograms));
  }

  /** For each cell: red against green, yellow against blue, and light against dark. */
  private static float[] colours(float[] rgb, float[] grey) {
    float[] means = new float[COLOUR_GRID.cells() * COLOUR_CHANNELS];
    double share = COLOUR_GRID.cells() / (255.0 * SIDE * SIDE);
    for (int i = 0; i < grey.length; i++) {
      float red = rgb[3 * i];
      float green = rgb[3 * i + 1];
      float blue = rgb[3 * i + 2];
      int x = i % SIDE;
      int y = i / SIDE;
      COLOUR_GRID.add(means, x, y, 0, share * HUE_WEIGHT * (red - green));
      COLOUR_GRID.add(means, x, y, 1, share * HUE_WEIGHT * ((red + green) / 2 - blue));
      COLOUR_GRID.add(means, x, y, 2, share * BRIGHTNESS_WEIGHT * (grey[i] - 127.5));
    }
    return means;
  }

  /** Square cells over the picture, {@code side} of them each way. */
  private record Grid(int side) {
    int cells() {
      return side * side;
    }

    /** Shares a pixel's amount among the four nearest cells, so a small shift changes little. */
    void add(float[] sums, int x, int y, int channel, double amount) {
      int channels = sums.length / cells();
      double column = position(x);
      double row = position(y);
      int left = Math.min((int) column, side - 2);
      int top = Math.min((int) row, side - 2);
      for (int down = top; down <= top + 1; down++) {
        for (int across = left; across <= left + 1; across++) {
          double share = (1 - Math.abs(column - across)) * (1 - Math.abs(row - down));
          sums[(down * side + across) * channels + channel] += (float) (amount * share);
        }
      }
    }

    /** Where a pixel lies, with the centres of the cells at whole numbers. */
    private double position(int pixel) {
      return Math.max(0, Math.min(side - 1, (pixel + 0.5) * side / SIDE - 0.5));
    }
  }
}
