package io.medley.benchmarks;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Similarity;
import io.medley.solvers.similarity.Tiles;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Nanoseconds for one pair of vectors, on one core. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
public class KernelBenchmark {
  static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int PEAK_STEPS = 4096;

  private final float[] numbers = new float[12 + FLOATS.length()];

  /** Two blocks of random vectors. */
  @State(Scope.Thread)
  public static class Pairs {
    @Param({"exp-distance 25", "cosine 25", "cosine 3072"})
    public String shape = "";

    private final Tiles scalar = Tiles.scalar();
    private final Block[] blocks = new Block[2];
    private Similarity similarity = Similarity.cosine();

    @Setup
    public void fill() {
      int space = shape.indexOf(' ');
      similarity = Similarity.named(shape.substring(0, space), Similarity.DEFAULT_DECAY);
      float[] vector = new float[Integer.parseInt(shape.substring(space + 1))];
      Random random = new Random(1);
      for (int b = 0; b < blocks.length; b++) {
        blocks[b] = new Block(vector.length);
        for (int lane = 0; lane < Block.WIDTH; lane++) {
          for (int d = 0; d < vector.length; d++) {
            vector[d] = random.nextFloat();
          }
          blocks[b].set(lane, vector);
        }
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(Block.WIDTH * Block.WIDTH)
  public Tiles vector(Pairs pairs) {
    return Tiles.ofThread().compare(pairs.similarity, pairs.blocks[0], pairs.blocks[1]);
  }

  @Benchmark
  @OperationsPerInvocation(Block.WIDTH * Block.WIDTH)
  public Tiles scalar(Pairs pairs) {
    return pairs.scalar.compare(pairs.similarity, pairs.blocks[0], pairs.blocks[1]);
  }

  /** One vector multiply-add, among enough independent ones to fill the core, with no loads. */
  @Benchmark
  @OperationsPerInvocation(12 * PEAK_STEPS)
  public float[] peak() {
    FloatVector x = FloatVector.fromArray(FLOATS, numbers, 0);
    FloatVector a = FloatVector.fromArray(FLOATS, numbers, 0);
    FloatVector b = FloatVector.fromArray(FLOATS, numbers, 1);
    FloatVector c = FloatVector.fromArray(FLOATS, numbers, 2);
    FloatVector d = FloatVector.fromArray(FLOATS, numbers, 3);
    FloatVector e = FloatVector.fromArray(FLOATS, numbers, 4);
    FloatVector f = FloatVector.fromArray(FLOATS, numbers, 5);
    FloatVector g = FloatVector.fromArray(FLOATS, numbers, 6);
    FloatVector h = FloatVector.fromArray(FLOATS, numbers, 7);
    FloatVector i = FloatVector.fromArray(FLOATS, numbers, 8);
    FloatVector j = FloatVector.fromArray(FLOATS, numbers, 9);
    FloatVector k = FloatVector.fromArray(FLOATS, numbers, 10);
    FloatVector l = FloatVector.fromArray(FLOATS, numbers, 11);
    for (int step = 0; step < PEAK_STEPS; step++) {
      a = x.fma(x, a);
      b = x.fma(x, b);
      c = x.fma(x, c);
      d = x.fma(x, d);
      e = x.fma(x, e);
      f = x.fma(x, f);
      g = x.fma(x, g);
      h = x.fma(x, h);
      i = x.fma(x, i);
      j = x.fma(x, j);
      k = x.fma(x, k);
      l = x.fma(x, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(numbers, 0);
    return numbers;
  }
}
