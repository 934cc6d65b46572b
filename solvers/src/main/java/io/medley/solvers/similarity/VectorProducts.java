package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The register-blocked matrix product behind {@link VectorKernel}. The loops are written out
 * because the JIT keeps a vector in a register only while it is a local variable of one small
 * method.
 */
final class VectorProducts {
  /** A block must hold four vector registers side by side, so none is wider than 512 bits. */
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > WIDTH / 4
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  static final int LANES = FLOATS.length();

  /** Four rows take 21 registers. AVX-512 and Arm have 32, but AVX2, at 256 bits, has 16. */
  private static final boolean FOUR_ROWS_FIT = FLOATS.vectorBitSize() != 256;

  /**
   * Features are taken 96 at a time, so that the part of the block in use stays in the L1 cache.
   */
  static final int CHUNK = 96 * WIDTH;

  private static final float[] ZEROS = new float[WIDTH * WIDTH];

  private VectorProducts() {}

  static void multiply(float[] queries, int rows, float[] block, boolean distances, float[] tile) {
    if (block.length == 0) {
      Arrays.fill(tile, 0f);
    }
    for (int from = 0; from < block.length; from += CHUNK) {
      int to = Math.min(block.length, from + CHUNK);
      for (int lane = 0; lane < WIDTH; lane += 4 * LANES) {
        int row = 0;
        for (; FOUR_ROWS_FIT && !distances && row + 4 <= rows; row += 4) {
          fourRowsOfDots(queries, row, block, lane, from, to, tile);
        }
        for (; row + 2 <= rows; row += 2) {
          if (distances) {
            twoRowsOfDistances(queries, row, block, lane, from, to, tile);
          } else {
            twoRowsOfDots(queries, row, block, lane, from, to, tile);
          }
        }
        for (; row < rows; row++) {
          if (distances) {
            rowOfDistances(queries, row, block, lane, from, to, tile);
          } else {
            rowOfDots(queries, row, block, lane, from, to, tile);
          }
        }
      }
    }
  }

  private static void fourRowsOfDots(
      float[] queries, int row, float[] block, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    float[] sums = from == 0 ? ZEROS : tile;
    FloatVector s00 = FloatVector.fromArray(FLOATS, sums, out);
    FloatVector s01 = FloatVector.fromArray(FLOATS, sums, out + LANES);
    FloatVector s02 = FloatVector.fromArray(FLOATS, sums, out + 2 * LANES);
    FloatVector s03 = FloatVector.fromArray(FLOATS, sums, out + 3 * LANES);
    FloatVector s10 = FloatVector.fromArray(FLOATS, sums, out + WIDTH);
    FloatVector s11 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + LANES);
    FloatVector s12 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 2 * LANES);
    FloatVector s13 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 3 * LANES);
    FloatVector s20 = FloatVector.fromArray(FLOATS, sums, out + 2 * WIDTH);
    FloatVector s21 = FloatVector.fromArray(FLOATS, sums, out + 2 * WIDTH + LANES);
    FloatVector s22 = FloatVector.fromArray(FLOATS, sums, out + 2 * WIDTH + 2 * LANES);
    FloatVector s23 = FloatVector.fromArray(FLOATS, sums, out + 2 * WIDTH + 3 * LANES);
    FloatVector s30 = FloatVector.fromArray(FLOATS, sums, out + 3 * WIDTH);
    FloatVector s31 = FloatVector.fromArray(FLOATS, sums, out + 3 * WIDTH + LANES);
    FloatVector s32 = FloatVector.fromArray(FLOATS, sums, out + 3 * WIDTH + 2 * LANES);
    FloatVector s33 = FloatVector.fromArray(FLOATS, sums, out + 3 * WIDTH + 3 * LANES);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v0 = FloatVector.fromArray(FLOATS, block, at + lane);
      FloatVector v1 = FloatVector.fromArray(FLOATS, block, at + lane + LANES);
      FloatVector v2 = FloatVector.fromArray(FLOATS, block, at + lane + 2 * LANES);
      FloatVector v3 = FloatVector.fromArray(FLOATS, block, at + lane + 3 * LANES);
      FloatVector q0 = FloatVector.broadcast(FLOATS, queries[at + row]);
      s00 = v0.fma(q0, s00);
      s01 = v1.fma(q0, s01);
      s02 = v2.fma(q0, s02);
      s03 = v3.fma(q0, s03);
      FloatVector q1 = FloatVector.broadcast(FLOATS, queries[at + row + 1]);
      s10 = v0.fma(q1, s10);
      s11 = v1.fma(q1, s11);
      s12 = v2.fma(q1, s12);
      s13 = v3.fma(q1, s13);
      FloatVector q2 = FloatVector.broadcast(FLOATS, queries[at + row + 2]);
      s20 = v0.fma(q2, s20);
      s21 = v1.fma(q2, s21);
      s22 = v2.fma(q2, s22);
      s23 = v3.fma(q2, s23);
      FloatVector q3 = FloatVector.broadcast(FLOATS, queries[at + row + 3]);
      s30 = v0.fma(q3, s30);
      s31 = v1.fma(q3, s31);
      s32 = v2.fma(q3, s32);
      s33 = v3.fma(q3, s33);
    }
    s00.intoArray(tile, out);
    s01.intoArray(tile, out + LANES);
    s02.intoArray(tile, out + 2 * LANES);
    s03.intoArray(tile, out + 3 * LANES);
    s10.intoArray(tile, out + WIDTH);
    s11.intoArray(tile, out + WIDTH + LANES);
    s12.intoArray(tile, out + WIDTH + 2 * LANES);
    s13.intoArray(tile, out + WIDTH + 3 * LANES);
    s20.intoArray(tile, out + 2 * WIDTH);
    s21.intoArray(tile, out + 2 * WIDTH + LANES);
    s22.intoArray(tile, out + 2 * WIDTH + 2 * LANES);
    s23.intoArray(tile, out + 2 * WIDTH + 3 * LANES);
    s30.intoArray(tile, out + 3 * WIDTH);
    s31.intoArray(tile, out + 3 * WIDTH + LANES);
    s32.intoArray(tile, out + 3 * WIDTH + 2 * LANES);
    s33.intoArray(tile, out + 3 * WIDTH + 3 * LANES);
  }

  private static void twoRowsOfDots(
      float[] queries, int row, float[] block, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    float[] sums = from == 0 ? ZEROS : tile;
    FloatVector s00 = FloatVector.fromArray(FLOATS, sums, out);
    FloatVector s01 = FloatVector.fromArray(FLOATS, sums, out + LANES);
    FloatVector s02 = FloatVector.fromArray(FLOATS, sums, out + 2 * LANES);
    FloatVector s03 = FloatVector.fromArray(FLOATS, sums, out + 3 * LANES);
    FloatVector s10 = FloatVector.fromArray(FLOATS, sums, out + WIDTH);
    FloatVector s11 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + LANES);
    FloatVector s12 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 2 * LANES);
    FloatVector s13 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 3 * LANES);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v0 = FloatVector.fromArray(FLOATS, block, at + lane);
      FloatVector v1 = FloatVector.fromArray(FLOATS, block, at + lane + LANES);
      FloatVector v2 = FloatVector.fromArray(FLOATS, block, at + lane + 2 * LANES);
      FloatVector v3 = FloatVector.fromArray(FLOATS, block, at + lane + 3 * LANES);
      FloatVector q0 = FloatVector.broadcast(FLOATS, queries[at + row]);
      s00 = v0.fma(q0, s00);
      s01 = v1.fma(q0, s01);
      s02 = v2.fma(q0, s02);
      s03 = v3.fma(q0, s03);
      FloatVector q1 = FloatVector.broadcast(FLOATS, queries[at + row + 1]);
      s10 = v0.fma(q1, s10);
      s11 = v1.fma(q1, s11);
      s12 = v2.fma(q1, s12);
      s13 = v3.fma(q1, s13);
    }
    s00.intoArray(tile, out);
    s01.intoArray(tile, out + LANES);
    s02.intoArray(tile, out + 2 * LANES);
    s03.intoArray(tile, out + 3 * LANES);
    s10.intoArray(tile, out + WIDTH);
    s11.intoArray(tile, out + WIDTH + LANES);
    s12.intoArray(tile, out + WIDTH + 2 * LANES);
    s13.intoArray(tile, out + WIDTH + 3 * LANES);
  }

  // Differences, not norms and a dot product: those cancel for vectors that are close together.
  // Four rows at a time take half as long again on Java 17, even with 32 registers.
  private static void twoRowsOfDistances(
      float[] queries, int row, float[] block, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    float[] sums = from == 0 ? ZEROS : tile;
    FloatVector s00 = FloatVector.fromArray(FLOATS, sums, out);
    FloatVector s01 = FloatVector.fromArray(FLOATS, sums, out + LANES);
    FloatVector s02 = FloatVector.fromArray(FLOATS, sums, out + 2 * LANES);
    FloatVector s03 = FloatVector.fromArray(FLOATS, sums, out + 3 * LANES);
    FloatVector s10 = FloatVector.fromArray(FLOATS, sums, out + WIDTH);
    FloatVector s11 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + LANES);
    FloatVector s12 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 2 * LANES);
    FloatVector s13 = FloatVector.fromArray(FLOATS, sums, out + WIDTH + 3 * LANES);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v0 = FloatVector.fromArray(FLOATS, block, at + lane);
      FloatVector v1 = FloatVector.fromArray(FLOATS, block, at + lane + LANES);
      FloatVector v2 = FloatVector.fromArray(FLOATS, block, at + lane + 2 * LANES);
      FloatVector v3 = FloatVector.fromArray(FLOATS, block, at + lane + 3 * LANES);
      FloatVector q0 = FloatVector.broadcast(FLOATS, queries[at + row]);
      FloatVector d00 = v0.sub(q0);
      s00 = d00.fma(d00, s00);
      FloatVector d01 = v1.sub(q0);
      s01 = d01.fma(d01, s01);
      FloatVector d02 = v2.sub(q0);
      s02 = d02.fma(d02, s02);
      FloatVector d03 = v3.sub(q0);
      s03 = d03.fma(d03, s03);
      FloatVector q1 = FloatVector.broadcast(FLOATS, queries[at + row + 1]);
      FloatVector d10 = v0.sub(q1);
      s10 = d10.fma(d10, s10);
      FloatVector d11 = v1.sub(q1);
      s11 = d11.fma(d11, s11);
      FloatVector d12 = v2.sub(q1);
      s12 = d12.fma(d12, s12);
      FloatVector d13 = v3.sub(q1);
      s13 = d13.fma(d13, s13);
    }
    s00.intoArray(tile, out);
    s01.intoArray(tile, out + LANES);
    s02.intoArray(tile, out + 2 * LANES);
    s03.intoArray(tile, out + 3 * LANES);
    s10.intoArray(tile, out + WIDTH);
    s11.intoArray(tile, out + WIDTH + LANES);
    s12.intoArray(tile, out + WIDTH + 2 * LANES);
    s13.intoArray(tile, out + WIDTH + 3 * LANES);
  }

  private static void rowOfDots(
      float[] queries, int row, float[] block, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    float[] sums = from == 0 ? ZEROS : tile;
    FloatVector s00 = FloatVector.fromArray(FLOATS, sums, out);
    FloatVector s01 = FloatVector.fromArray(FLOATS, sums, out + LANES);
    FloatVector s02 = FloatVector.fromArray(FLOATS, sums, out + 2 * LANES);
    FloatVector s03 = FloatVector.fromArray(FLOATS, sums, out + 3 * LANES);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v0 = FloatVector.fromArray(FLOATS, block, at + lane);
      FloatVector v1 = FloatVector.fromArray(FLOATS, block, at + lane + LANES);
      FloatVector v2 = FloatVector.fromArray(FLOATS, block, at + lane + 2 * LANES);
      FloatVector v3 = FloatVector.fromArray(FLOATS, block, at + lane + 3 * LANES);
      FloatVector q0 = FloatVector.broadcast(FLOATS, queries[at + row]);
      s00 = v0.fma(q0, s00);
      s01 = v1.fma(q0, s01);
      s02 = v2.fma(q0, s02);
      s03 = v3.fma(q0, s03);
    }
    s00.intoArray(tile, out);
    s01.intoArray(tile, out + LANES);
    s02.intoArray(tile, out + 2 * LANES);
    s03.intoArray(tile, out + 3 * LANES);
  }

  private static void rowOfDistances(
      float[] queries, int row, float[] block, int lane, int from, int to, float[] tile) {
    int out = row * WIDTH + lane;
    float[] sums = from == 0 ? ZEROS : tile;
    FloatVector s00 = FloatVector.fromArray(FLOATS, sums, out);
    FloatVector s01 = FloatVector.fromArray(FLOATS, sums, out + LANES);
    FloatVector s02 = FloatVector.fromArray(FLOATS, sums, out + 2 * LANES);
    FloatVector s03 = FloatVector.fromArray(FLOATS, sums, out + 3 * LANES);
    for (int at = from; at < to; at += WIDTH) {
      FloatVector v0 = FloatVector.fromArray(FLOATS, block, at + lane);
      FloatVector v1 = FloatVector.fromArray(FLOATS, block, at + lane + LANES);
      FloatVector v2 = FloatVector.fromArray(FLOATS, block, at + lane + 2 * LANES);
      FloatVector v3 = FloatVector.fromArray(FLOATS, block, at + lane + 3 * LANES);
      FloatVector q0 = FloatVector.broadcast(FLOATS, queries[at + row]);
      FloatVector d00 = v0.sub(q0);
      s00 = d00.fma(d00, s00);
      FloatVector d01 = v1.sub(q0);
      s01 = d01.fma(d01, s01);
      FloatVector d02 = v2.sub(q0);
      s02 = d02.fma(d02, s02);
      FloatVector d03 = v3.sub(q0);
      s03 = d03.fma(d03, s03);
    }
    s00.intoArray(tile, out);
    s01.intoArray(tile, out + LANES);
    s02.intoArray(tile, out + 2 * LANES);
    s03.intoArray(tile, out + 3 * LANES);
  }
}
