package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;
import static io.medley.solvers.similarity.VectorProducts.FLOATS;
import static io.medley.solvers.similarity.VectorProducts.LANES;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/** The part of {@link VectorKernel} that multiplies a block's vectors by each other. */
final class VectorSquares {
  private static final int ROWS_AT_ONCE = 8;

  private VectorSquares() {}

  static void ofLanes(float[] features, float[] squares) {
    for (int lane = 0; lane < WIDTH; lane += 2 * LANES) {
      FloatVector left = FloatVector.zero(FLOATS);
      FloatVector right = FloatVector.zero(FLOATS);
      for (int at = lane; at < features.length; at += WIDTH) {
        FloatVector first = FloatVector.fromArray(FLOATS, features, at);
        FloatVector second = FloatVector.fromArray(FLOATS, features, at + LANES);
        left = first.fma(first, left);
        right = second.fma(second, right);
      }
      left.intoArray(squares, lane);
      right.intoArray(squares, lane + LANES);
    }
  }

  /** The dot products among the first vectors. Those above the diagonal are copied from below. */
  static void mutualDots(float[] features, int count, float[] tile) {
    Arrays.fill(tile, 0, Math.min(WIDTH, count + ROWS_AT_ONCE) * WIDTH, 0f);
    for (int from = 0; from < features.length; from += VectorProducts.CHUNK) {
      int to = Math.min(features.length, from + VectorProducts.CHUNK);
      for (int lane = 0; lane < count; lane += LANES) {
        for (int row = lane - lane % ROWS_AT_ONCE; row < count; row += ROWS_AT_ONCE) {
          addEightRows(features, row, lane, from, to, tile);
        }
      }
    }
    for (int row = LANES; row < count; row++) {
      for (int lane = 0; lane < row - row % LANES; lane++) {
        tile[lane * WIDTH + row] = tile[row * WIDTH + lane];
      }
    }
  }

  private static void addEightRows(
      float[] features, int row, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    FloatVector s0 = FloatVector.fromArray(FLOATS, tile, out);
    FloatVector s1 = FloatVector.fromArray(FLOATS, tile, out + WIDTH);
    FloatVector s2 = FloatVector.fromArray(FLOATS, tile, out + 2 * WIDTH);
    FloatVector s3 = FloatVector.fromArray(FLOATS, tile, out + 3 * WIDTH);
    FloatVector s4 = FloatVector.fromArray(FLOATS, tile, out + 4 * WIDTH);
    FloatVector s5 = FloatVector.fromArray(FLOATS, tile, out + 5 * WIDTH);
    FloatVector s6 = FloatVector.fromArray(FLOATS, tile, out + 6 * WIDTH);
    FloatVector s7 = FloatVector.fromArray(FLOATS, tile, out + 7 * WIDTH);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v = FloatVector.fromArray(FLOATS, features, at + lane);
      s0 = v.fma(FloatVector.broadcast(FLOATS, features[at + row]), s0);
      s1 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 1]), s1);
      s2 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 2]), s2);
      s3 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 3]), s3);
      s4 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 4]), s4);
      s5 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 5]), s5);
      s6 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 6]), s6);
      s7 = v.fma(FloatVector.broadcast(FLOATS, features[at + row + 7]), s7);
    }
    s0.intoArray(tile, out);
    s1.intoArray(tile, out + WIDTH);
    s2.intoArray(tile, out + 2 * WIDTH);
    s3.intoArray(tile, out + 3 * WIDTH);
    s4.intoArray(tile, out + 4 * WIDTH);
    s5.intoArray(tile, out + 5 * WIDTH);
    s6.intoArray(tile, out + 6 * WIDTH);
    s7.intoArray(tile, out + 7 * WIDTH);
  }
}
