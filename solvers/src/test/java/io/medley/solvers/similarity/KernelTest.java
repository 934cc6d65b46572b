package io.medley.solvers.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.Formulas;
import io.medley.solvers.RandomItems;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class KernelTest {

  /** Run in another JVM. */
  public static void main(String[] args) {
    System.out.println("kernel: " + Similarity.kernel());
  }

  private static final PairCost COST =
      new PairCost(0.1, new PairCost.Rise(0.3, 1, 0.4), new PairCost.Rise(0.7, 0.9, 2));

  private static Block block(Random random, int dimension, float scale) {
    Block block = new Block(dimension);
    for (int lane = 0, count = 1 + random.nextInt(Block.WIDTH); lane < count; lane++) {
      float[] vector = RandomItems.one(random, "x", dimension).features();
      for (int d = 0; d < dimension; d++) {
        vector[d] *= scale;
      }
      block.set(lane, vector);
    }
    return block;
  }

  private static List<String> readings(Tiles tile, int rows, int[] floors) {
    long[] sums = new long[3 * Block.WIDTH];
    int[] values = new int[(rows + 1) * Block.WIDTH];
    tile.addRowSums(sums, 0);
    tile.addColumnSums(sums, Block.WIDTH, -1);
    tile.addRowExcess(floors, 0, sums, 2 * Block.WIDTH);
    tile.raiseToColumnMaxima(values, rows * Block.WIDTH);
    for (int row = 0; row < rows; row++) {
      tile.copyRow(row, values, row * Block.WIDTH);
    }
    int[] marks = new int[2 * Block.WIDTH];
    int[] halves = Arrays.stream(floors).map(floor -> floor / 2).toArray();
    tile.markAbove(halves, halves, marks);
    long[] costs = new long[Block.WIDTH];
    tile.toCosts(COST).addRowSums(costs, 0);
    return List.of(
        Arrays.toString(marks),
        Arrays.toString(sums),
        Arrays.toString(values),
        Arrays.toString(costs));
  }

  @Property(tries = 200, seed = "1")
  void bothFormsGiveTheSameBitsEitherWayRoundAndAreNearTheFormula(@ForAll Random random) {
    int dimension = random.nextInt(8) == 0 ? random.nextInt(300) : random.nextInt(30);
    float scale = List.of(1f, 1f, 1f, 1e-6f, 30f, 1e14f).get(random.nextInt(6));
    Block queries = block(random, dimension, scale);
    Block block = block(random, dimension, scale);
    Similarity similarity = RandomItems.similarity(random);
    int[] floors = random.ints(Block.WIDTH, 0, Tiles.ONE).toArray();

    Tiles vector = Tiles.ofThread().compare(similarity, queries, block);
    assertThat(readings(vector, queries.count(), floors))
        .isEqualTo(
            readings(Tiles.scalar().compare(similarity, queries, block), queries.count(), floors));

    vector.compare(similarity, queries, block);
    Tiles reversed = new Tiles(Kernels.BEST).compare(similarity, block, queries);
    List<String> wrong = new ArrayList<>();
    for (int row = 0; row < queries.count(); row++) {
      for (int lane = 0; lane < block.count(); lane++) {
        double error =
            vector.get(row, lane) * Tiles.UNIT
                - Formulas.similarity(similarity, queries.get(row), block.get(lane));
        if (vector.get(row, lane) != reversed.get(lane, row)
            || Math.abs(error) > Tiles.error(dimension)) {
          wrong.add(row + "," + lane);
        }
      }
    }
    assertThat(wrong).isEmpty();
  }

  @Property(tries = 100, seed = "1")
  void aBlockThatIsFilledAtOnceAndComparedWithItselfGivesTheSameBits(@ForAll Random random) {
    Block singly = block(random, random.nextInt(250), 1);
    Block atOnce = Block.of(singly.count(), singly::get)[0];
    int[] floors = random.ints(Block.WIDTH, 0, Tiles.ONE).toArray();
    Similarity cosine = Similarity.cosine();

    assertThat(readings(Tiles.ofThread().compare(cosine, atOnce, atOnce), singly.count(), floors))
        .isEqualTo(
            readings(Tiles.scalar().compare(cosine, singly, singly), singly.count(), floors));
    float[] vector = new float[Block.WIDTH];
    float[] scalar = new float[Block.WIDTH];
    Kernels.BEST.squares(singly.asTargets(), vector);
    new ScalarKernel().squares(singly.asTargets(), scalar);
    assertThat(vector).isEqualTo(scalar);
  }

  @Test
  void aPairCostIsALineAParabolaAndARampAndNeverBelowItsTangents() {
    int[] similarities = new int[Block.WIDTH];
    Arrays.setAll(similarities, i -> (int) ((long) Tiles.ONE * i / (Block.WIDTH - 1)));

    int[] costs = COST.ofRow(similarities);

    for (int i = 0; i < costs.length; i++) {
      double s = similarities[i] * Tiles.UNIT;
      double parabola = 0.4 * Math.pow(Math.max(0, s - 0.3) / 0.7, 2);
      double ramp = 2 * Math.min(1, Math.max(0, s - 0.7) / 0.2);
      assertThat(costs[i] * COST.unit()).isCloseTo(0.1 * s + parabola + ramp, within(1e-5));
      PairCost.Line tangent = COST.tangentAt(0.5);
      assertThat(tangent.intercept() + tangent.slope() * s).isLessThan(0.1 * s + parabola + 1e-9);
    }
  }

  @Test
  void noVectorCrossesACall() {
    assertThat(
            Stream.of(VectorKernel.class, VectorProducts.class, VectorSquares.class)
                .flatMap(type -> Stream.of(type.getDeclaredMethods())))
        .isNotEmpty()
        .noneMatch(method -> method.toString().contains("jdk.incubator.vector"));
  }

  @Test
  void theTestsRunOnTheVectorKernel() {
    assertThat(Similarity.kernel()).startsWith("vector");
  }

  @Test
  void withoutTheModuleTheScalarFormServesAndSaysSo() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), KernelTest.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("--add-modules jdk.incubator.vector", "kernel: scalar");
  }

  @Property(tries = 50, seed = "1")
  void bothFormsGiveTheSameDotProductsOfBytes(@ForAll Random random) {
    int[] query = random.ints(4 * (1 + random.nextInt(40)), -30_000, 30_000).toArray();
    int from = random.nextInt(9);
    int[] bytes = random.ints(from + query.length / 4).toArray();

    assertThat(Kernels.BEST.byteDot(query, bytes, from))
        .isEqualTo(new ScalarKernel().byteDot(query, bytes, from));
  }

  @Property(tries = 100, seed = "1")
  void bothFormsNoticeAHugeOrMissingFeatureWhereverItIs(@ForAll Random random) {
    float[] values = new float[1 + random.nextInt(200)];
    for (int i = 0; i < values.length; i++) {
      values[i] = 2 * random.nextFloat() - 1;
    }
    float[] odd = {
      -3e15f, 3e15f, Float.NEGATIVE_INFINITY, Float.NaN, Float.intBitsToFloat(0xffc00000)
    };
    float largest = odd[random.nextInt(odd.length)];
    values[random.nextInt(values.length)] = largest;

    for (Kernel kernel : List.of(Kernels.BEST, new ScalarKernel())) {
      assertThat(Float.floatToIntBits(kernel.magnitudeBound(values)))
          .isEqualTo(Float.floatToIntBits(Math.abs(largest)));
    }
  }

  @Property(tries = 50, seed = "1")
  void bothFormsGiveSketchesTheSameScores(@ForAll Random random) {
    int rows = 1 + random.nextInt(40);
    SketchQuery query =
        new SketchQuery(random.ints(rows).toArray(), random.ints(rows).toArray(), 0.3f, 2, -0.01f);
    int[] sketches = random.ints((SketchQuery.FLOAT_ROWS + rows) * Block.WIDTH).toArray();
    for (int i = 0; i < SketchQuery.FLOAT_ROWS * Block.WIDTH; i++) {
      sketches[i] = Float.floatToIntBits(random.nextFloat());
    }
    float least = 3 * random.nextFloat();
    float[] vector = new float[Block.WIDTH];
    float[] scalar = new float[Block.WIDTH];

    assertThat(query.score(sketches, 0.7f, least, vector))
        .isEqualTo(new ScalarKernel().scoreSketches(query, sketches, 0.7f, least, scalar));
    assertThat(vector).isEqualTo(scalar);
  }
}
