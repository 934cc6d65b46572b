package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;
import static io.medley.solvers.similarity.VectorProducts.FLOATS;
import static io.medley.solvers.similarity.VectorProducts.LANES;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The part of {@link VectorKernel} that reads vectors which were rounded to bytes or to signs. */
final class VectorCodes {
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);

  /** The lowest bits of this float count ones, so adding an int to its bits converts that int. */
  private static final float TWO_TO_THE_23 = 0x1p23f;

  private static final int TWO_TO_THE_23_BITS = Float.floatToRawIntBits(TWO_TO_THE_23);

  private VectorCodes() {}

  static int byteDot(int[] query, int[] bytes, int from) {
    int ints = query.length / 4;
    int whole = INTS.loopBound(ints);
    IntVector sums = IntVector.zero(INTS);
    for (int i = 0; i < whole; i += LANES) {
      IntVector four = IntVector.fromArray(INTS, bytes, from + i);
      IntVector first = IntVector.fromArray(INTS, query, i);
      IntVector second = IntVector.fromArray(INTS, query, ints + i);
      IntVector third = IntVector.fromArray(INTS, query, 2 * ints + i);
      IntVector fourth = IntVector.fromArray(INTS, query, 3 * ints + i);
      sums =
          sums.add(four.lanewise(LSHL, 24).lanewise(ASHR, 24).mul(first))
              .add(four.lanewise(LSHL, 16).lanewise(ASHR, 24).mul(second))
              .add(four.lanewise(LSHL, 8).lanewise(ASHR, 24).mul(third))
              .add(four.lanewise(ASHR, 24).mul(fourth));
    }
    return sums.reduceLanes(VectorOperators.ADD)
        + ScalarKernel.byteDotAfter(whole, query, bytes, from);
  }

  static boolean scoreSketches(
      SketchQuery query, int[] sketches, float weightOfA, float least, float[] scores) {
    int[] signs = query.signs();
    int[] kept = query.kept();
    boolean any = false;
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      FloatVector a = IntVector.fromArray(INTS, sketches, lane).reinterpretAsFloats();
      FloatVector b = IntVector.fromArray(INTS, sketches, WIDTH + lane).reinterpretAsFloats();
      FloatVector c = IntVector.fromArray(INTS, sketches, 2 * WIDTH + lane).reinterpretAsFloats();
      IntVector differences = IntVector.broadcast(INTS, TWO_TO_THE_23_BITS);
      for (int row = 0; row < signs.length; row++) {
        IntVector bits =
            IntVector.fromArray(INTS, sketches, (SketchQuery.FLOAT_ROWS + row) * WIDTH + lane)
                .lanewise(XOR, signs[row])
                .and(kept[row]);
        // Java 17 cannot count a vector's bits, so this adds them up in twos, fours and bytes.
        bits = bits.sub(bits.lanewise(LSHR, 1).and(0x55555555));
        bits = bits.and(0x33333333).add(bits.lanewise(LSHR, 2).and(0x33333333));
        bits = bits.add(bits.lanewise(LSHR, 4)).and(0x0f0f0f0f);
        differences = differences.add(bits.mul(0x01010101).lanewise(LSHR, 24));
      }
      FloatVector count = differences.reinterpretAsFloats().sub(TWO_TO_THE_23);
      FloatVector score =
          a.mul(weightOfA)
              .add(b.mul(query.weightOfB()))
              .add(c.mul(count.mul(query.perDifference()).add(query.base())));
      score.intoArray(scores, lane);
      any |= score.compare(VectorOperators.GT, least).anyTrue();
    }
    return any;
  }
}
