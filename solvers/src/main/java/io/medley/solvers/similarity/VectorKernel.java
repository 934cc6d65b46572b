package io.medley.solvers.similarity;

import static io.medley.solvers.similarity.Block.WIDTH;
import static io.medley.solvers.similarity.VectorProducts.FLOATS;
import static io.medley.solvers.similarity.VectorProducts.LANES;
import static java.lang.invoke.MethodType.methodType;
import static jdk.incubator.vector.VectorOperators.LSHL;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API.
 *
 * <p>No method here or in {@link VectorProducts} may take or return a vector. Once a caller grows
 * large, the JIT stops inlining all but the API's own methods, and a vector that crosses a real
 * call goes to the heap: a hundred times slower, and for good.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final int LOWEST_EXPONENT_BITS = Float.floatToRawIntBits(LOWEST_EXPONENT);

  /**
   * The JIT cannot see through an instance's handle, so the loop behind it is never inlined. Inside
   * a caller, Java 17 often sends one of its reinterpretations through the heap, at a quarter of
   * the speed.
   */
  private final MethodHandle exponentialLoop;

  /** Behind a handle for the same reason. */
  private final MethodHandle costLoop;

  private VectorKernel() {
    MethodType costs = methodType(void.class, int[].class, int.class, PairCost.class, int[].class);
    MethodType type = methodType(void.class, float[].class, int.class, float.class, int[].class);
    try {
      exponentialLoop = MethodHandles.lookup().findStatic(VectorKernel.class, "exponentiate", type);
      costLoop = MethodHandles.lookup().findStatic(VectorKernel.class, "price", costs);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the kernel is incomplete", e);
    }
  }

  static Kernel create() {
    return new VectorKernel();
  }

  @Override
  public void dots(Block queries, int rows, Block block, float[] tile) {
    if (queries == block) {
      VectorSquares.mutualDots(block.asQueries(), rows, tile);
    } else {
      VectorProducts.multiply(queries.asQueries(), rows, block.asTargets(), false, tile);
    }
  }

  @Override
  public void squaredDistances(Block queries, int rows, Block block, float[] tile) {
    VectorProducts.multiply(queries.asQueries(), rows, block.asTargets(), true, tile);
  }

  @Override
  public void squares(float[] features, float[] squares) {
    VectorSquares.ofLanes(features, squares);
  }

  @Override
  public int byteDot(int[] query, int[] bytes, int from) {
    return VectorCodes.byteDot(query, bytes, from);
  }

  @Override
  public boolean scoreSketches(
      SketchQuery query, int[] sketches, float weightOfA, float least, float[] scores) {
    return VectorCodes.scoreSketches(query, sketches, weightOfA, least, scores);
  }

  @Override
  public float magnitudeBound(float[] values) {
    int whole = values.length - values.length % (2 * LANES);
    FloatVector left = FloatVector.zero(FLOATS);
    FloatVector right = FloatVector.zero(FLOATS);
    for (int i = 0; i < whole; i += 2 * LANES) {
      left = left.add(FloatVector.fromArray(FLOATS, values, i).abs());
      right = right.add(FloatVector.fromArray(FLOATS, values, i + LANES).abs());
    }
    return left.add(right).reduceLanes(VectorOperators.ADD)
        + ScalarKernel.magnitudesAfter(whole, values);
  }

  @Override
  public void cosines(float[] tile, Block queries, int rows, Block block, int[] out) {
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      FloatVector norms = FloatVector.fromArray(FLOATS, block.inverseNorms, lane);
      for (int row = 0; row < rows; row++) {
        FloatVector.fromArray(FLOATS, tile, row * WIDTH + lane)
            .mul(norms.mul(queries.inverseNorms[row]))
            .add(1f)
            .reinterpretAsInts()
            .max(ONE_BITS)
            .sub(ONE_BITS)
            .min(Tiles.ONE)
            .intoArray(out, row * WIDTH + lane);
      }
    }
  }

  @Override
  public void exponentials(float[] tile, int rows, float rate, int[] out) {
    try {
      exponentialLoop.invokeExact(tile, rows, rate, out);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new IllegalStateException(checked);
    }
  }

  static void exponentiate(float[] tile, int rows, float rate, int[] out) {
    for (int i = 0; i < rows * WIDTH; i += LANES) {
      // Among negative floats, the greater has the lesser bits, and an int minimum is far cheaper
      // than a float maximum, which has to mind NaN.
      FloatVector exponent =
          FloatVector.fromArray(FLOATS, tile, i)
              .sqrt()
              .mul(rate)
              .reinterpretAsInts()
              .min(LOWEST_EXPONENT_BITS)
              .reinterpretAsFloats();
      FloatVector rounded = exponent.add(ROUNDER);
      FloatVector x = exponent.sub(rounded.sub(ROUNDER));
      x.fma(FloatVector.broadcast(FLOATS, EXP7), FloatVector.broadcast(FLOATS, EXP6))
          .fma(x, FloatVector.broadcast(FLOATS, EXP5))
          .fma(x, FloatVector.broadcast(FLOATS, EXP4))
          .fma(x, FloatVector.broadcast(FLOATS, EXP3))
          .fma(x, FloatVector.broadcast(FLOATS, EXP2))
          .fma(x, FloatVector.broadcast(FLOATS, EXP1))
          .fma(x, FloatVector.broadcast(FLOATS, 1f))
          .reinterpretAsInts()
          .add(rounded.reinterpretAsInts().lanewise(LSHL, 23))
          .reinterpretAsFloats()
          .add(1f)
          .reinterpretAsInts()
          .sub(ONE_BITS)
          .intoArray(out, i);
    }
  }

  @Override
  public int excess(int[] values, int from, int[] thresholds, int thresholdsFrom) {
    IntVector sum = IntVector.zero(INTS);
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      sum =
          sum.add(
              IntVector.fromArray(INTS, values, from + lane)
                  .sub(IntVector.fromArray(INTS, thresholds, thresholdsFrom + lane))
                  .max(0));
    }
    return sum.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public void pairCosts(int[] similarities, int count, PairCost cost, int[] out) {
    try {
      costLoop.invokeExact(similarities, count, cost, out);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new IllegalStateException(checked);
    }
  }

  static void price(int[] similarities, int count, PairCost cost, int[] out) {
    for (int i = 0; i < count; i += LANES) {
      IntVector fixed = IntVector.fromArray(INTS, similarities, i);
      FloatVector past =
          fixed.sub(cost.curveFrom).max(0).add(ONE_BITS).reinterpretAsFloats().sub(1f);
      FloatVector climbed =
          fixed
              .sub(cost.rampFrom)
              .max(0)
              .min(cost.rampWidth)
              .add(ONE_BITS)
              .reinterpretAsFloats()
              .sub(1f);
      FloatVector rest =
          fixed
              .add(ONE_BITS)
              .reinterpretAsFloats()
              .sub(1f)
              .fma(FloatVector.broadcast(FLOATS, cost.line), climbed.mul(cost.ramp));
      past.mul(past)
          .fma(FloatVector.broadcast(FLOATS, cost.curve), rest)
          .add(1f)
          .reinterpretAsInts()
          .sub(ONE_BITS)
          .intoArray(out, i);
    }
  }

  @Override
  public void addRowSums(int[] tile, int rows, long[] sums, int from) {
    for (int row = 0; row < rows; row++) {
      IntVector sum = IntVector.zero(INTS);
      for (int lane = 0; lane < WIDTH; lane += LANES) {
        sum = sum.add(IntVector.fromArray(INTS, tile, row * WIDTH + lane));
      }
      sums[from + row] += sum.reduceLanes(VectorOperators.ADD);
    }
  }

  @Override
  public void columnSums(int[] tile, int rows, int[] sums) {
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      IntVector sum = IntVector.zero(INTS);
      for (int at = lane; at < rows * WIDTH; at += WIDTH) {
        sum = sum.add(IntVector.fromArray(INTS, tile, at));
      }
      sum.intoArray(sums, lane);
    }
  }

  @Override
  public void columnMaxima(int[] tile, int rows, int[] maxima) {
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      IntVector most = IntVector.zero(INTS);
      for (int at = lane; at < rows * WIDTH; at += WIDTH) {
        most = most.max(IntVector.fromArray(INTS, tile, at));
      }
      most.intoArray(maxima, lane);
    }
  }

  @Override
  public void markAbove(int[] tile, int rows, int[] rowBases, int[] laneBases, int[] marks) {
    for (int at = 0; at < marks.length; at += LANES) {
      int first = at / WIDTH * Integer.SIZE;
      IntVector bases = IntVector.fromArray(INTS, laneBases, at % WIDTH);
      IntVector bits = IntVector.zero(INTS);
      for (int row = Math.min(rows, first + Integer.SIZE) - 1; row >= first; row--) {
        IntVector margin =
            bases.add(rowBases[row]).sub(IntVector.fromArray(INTS, tile, row * WIDTH + at % WIDTH));
        bits = bits.add(bits).add(margin.lanewise(VectorOperators.LSHR, 31));
      }
      bits.intoArray(marks, at);
    }
  }

  @Override
  public void raise(int[] thresholds, int[] values) {
    for (int at = 0; at < thresholds.length; at += LANES) {
      IntVector.fromArray(INTS, thresholds, at)
          .max(IntVector.fromArray(INTS, values, at))
          .intoArray(thresholds, at);
    }
  }

  @Override
  public String toString() {
    return "vector, " + FLOATS.vectorBitSize() + " bits";
  }
}
