package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import java.util.Arrays;

/** The kernel one pair at a time, for a JVM without the Vector API. */
final class ScalarKernel implements Kernel {

  @Override
  public void dots(Block queries, int rows, Block block, float[] tile) {
    float[] ours = queries.asQueries();
    float[] theirs = block.asTargets();
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        float sum = 0;
        for (int at = 0; at < theirs.length; at += WIDTH) {
          sum = Math.fma(theirs[at + lane], ours[at + row], sum);
        }
        tile[row * WIDTH + lane] = sum;
      }
    }
  }

  @Override
  public void squaredDistances(Block queries, int rows, Block block, float[] tile) {
    float[] ours = queries.asQueries();
    float[] theirs = block.asTargets();
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        float sum = 0;
        for (int at = 0; at < theirs.length; at += WIDTH) {
          float difference = theirs[at + lane] - ours[at + row];
          sum = Math.fma(difference, difference, sum);
        }
        tile[row * WIDTH + lane] = sum;
      }
    }
  }

  @Override
  public void squares(float[] features, float[] squares) {
    Arrays.fill(squares, 0);
    for (int at = 0; at < features.length; at++) {
      squares[at % WIDTH] = Math.fma(features[at], features[at], squares[at % WIDTH]);
    }
  }

  @Override
  public int byteDot(int[] query, int[] bytes, int from) {
    return byteDotAfter(0, query, bytes, from);
  }

  /** The same, less what the first {@code done} ints add. */
  static int byteDotAfter(int done, int[] query, int[] bytes, int from) {
    int ints = query.length / 4;
    int sum = 0;
    for (int i = done; i < ints; i++) {
      int four = bytes[from + i];
      sum += query[i] * (byte) four + query[ints + i] * (byte) (four >> 8);
      sum += query[2 * ints + i] * (byte) (four >> 16) + query[3 * ints + i] * (four >> 24);
    }
    return sum;
  }

  @Override
  public boolean scoreSketches(
      SketchQuery query, int[] sketches, float weightOfA, float least, float[] scores) {
    boolean any = false;
    for (int lane = 0; lane < WIDTH; lane++) {
      int differences = 0;
      for (int row = 0; row < query.signs().length; row++) {
        int signs = sketches[(SketchQuery.FLOAT_ROWS + row) * WIDTH + lane];
        differences += Integer.bitCount((signs ^ query.signs()[row]) & query.kept()[row]);
      }
      float a = Float.intBitsToFloat(sketches[lane]);
      float b = Float.intBitsToFloat(sketches[WIDTH + lane]);
      float c = Float.intBitsToFloat(sketches[2 * WIDTH + lane]);
      scores[lane] =
          a * weightOfA
              + b * query.weightOfB()
              + c * ((float) differences * query.perDifference() + query.base());
      any |= scores[lane] > least;
    }
    return any;
  }

  @Override
  public float magnitudeBound(float[] values) {
    return magnitudesAfter(0, values);
  }

  static float magnitudesAfter(int done, float[] values) {
    float sum = 0;
    for (int i = done; i < values.length; i++) {
      sum += Math.abs(values[i]);
    }
    return sum;
  }

  @Override
  public void cosines(float[] tile, Block queries, int rows, Block block, int[] out) {
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        float scale = block.inverseNorms[lane] * queries.inverseNorms[row];
        out[row * WIDTH + lane] = fixed(tile[row * WIDTH + lane] * scale);
      }
    }
  }

  @Override
  public void exponentials(float[] tile, int rows, float rate, int[] out) {
    for (int i = 0; i < rows * WIDTH; i++) {
      float exponent = Math.max((float) Math.sqrt(tile[i]) * rate, LOWEST_EXPONENT);
      float rounded = exponent + ROUNDER;
      float x = exponent - (rounded - ROUNDER);
      float series = Math.fma(x, EXP7, EXP6);
      series = Math.fma(series, x, EXP5);
      series = Math.fma(series, x, EXP4);
      series = Math.fma(series, x, EXP3);
      series = Math.fma(series, x, EXP2);
      series = Math.fma(series, x, EXP1);
      series = Math.fma(series, x, 1f);
      int bits = Float.floatToRawIntBits(series) + (Float.floatToRawIntBits(rounded) << 23);
      out[i] = fixed(Float.intBitsToFloat(bits));
    }
  }

  @Override
  public int excess(int[] values, int from, int[] thresholds, int thresholdsFrom) {
    int sum = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
      sum += Math.max(0, values[from + lane] - thresholds[thresholdsFrom + lane]);
    }
    return sum;
  }

  @Override
  public void pairCosts(int[] similarities, int count, PairCost cost, int[] out) {
    for (int i = 0; i < count; i++) {
      int similarity = similarities[i];
      float past = real(Math.max(0, similarity - cost.curveFrom));
      float climbed = real(Math.min(cost.rampWidth, Math.max(0, similarity - cost.rampFrom)));
      float rest = Math.fma(real(similarity), cost.line, climbed * cost.ramp);
      out[i] = Float.floatToRawIntBits(Math.fma(past * past, cost.curve, rest) + 1f) - ONE_BITS;
    }
  }

  private static float real(int fixed) {
    return Float.intBitsToFloat(fixed + ONE_BITS) - 1f;
  }

  @Override
  public void addRowSums(int[] tile, int rows, long[] sums, int from) {
    for (int i = 0; i < rows * WIDTH; i++) {
      sums[from + i / WIDTH] += tile[i];
    }
  }

  @Override
  public void columnSums(int[] tile, int rows, int[] sums) {
    for (int lane = 0; lane < WIDTH; lane++) {
      int sum = 0;
      for (int row = 0; row < rows; row++) {
        sum += tile[row * WIDTH + lane];
      }
      sums[lane] = sum;
    }
  }

  @Override
  public void columnMaxima(int[] tile, int rows, int[] maxima) {
    for (int lane = 0; lane < WIDTH; lane++) {
      int most = 0;
      for (int row = 0; row < rows; row++) {
        most = Math.max(most, tile[row * WIDTH + lane]);
      }
      maxima[lane] = most;
    }
  }

  @Override
  public void markAbove(int[] tile, int rows, int[] rowBases, int[] laneBases, int[] marks) {
    Arrays.fill(marks, 0);
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        int above = tile[row * WIDTH + lane] > rowBases[row] + laneBases[lane] ? 1 : 0;
        marks[row / Integer.SIZE * WIDTH + lane] |= above << (row % Integer.SIZE);
      }
    }
  }

  @Override
  public void raise(int[] thresholds, int[] values) {
    for (int i = 0; i < thresholds.length; i++) {
      thresholds[i] = Math.max(thresholds[i], values[i]);
    }
  }

  private static int fixed(float similarity) {
    int units = Float.floatToRawIntBits(similarity + 1f) - ONE_BITS;
    return similarity <= 0 ? 0 : Math.min(units, Tiles.ONE);
  }

  @Override
  public String toString() {
    return "scalar";
  }
}
