package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.objective.Top;
import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How thorough a search must be, measured by comparing trial searches with a scan. Where the
 * vectors form no clusters, or their signs say little, a search so gets slower and not worse.
 *
 * @param share of the items, those to read
 * @param margin an item is passed over if its rough cosine falls short by this times its roughness
 */
record Breadth(double share, float margin) {
  /** The share of the true nearest that lie in the cells which the trials read. */
  private static final double RECALL = 0.98;

  /** The share of them whose rough cosine is too low by no more than the margin. */
  private static final double WITHIN_MARGIN = 0.98;

  /** Holds where the trials' signs were exact by luck. */
  private static final float LEAST_MARGIN = 1;

  private static final int NEAREST = 200;

  /** A trial blends up to this many unrelated items, as the taste of a varied user does. */
  private static final int MOST_BLENDED = 8;

  /** Each of the space's elements is in its own slot. */
  static Breadth measure(Cells cells, Space space, SplittableRandom random) {
    Block trials = new Block(space.dimension());
    for (int trial = 0; trial < WIDTH; trial++) {
      trials.set(trial, blend(space, 1 + trial % MOST_BLENDED, random));
    }
    int[][] nearest =
        Arrays.stream(scan(trials, space.blocks())).map(Top::drain).toArray(int[][]::new);
    int[] needed =
        IntStream.range(0, WIDTH)
            .flatMap(trial -> readBefore(cells, trials.get(trial), nearest[trial]))
            .sorted()
            .toArray();
    if (needed.length == 0) {
      return new Breadth(1, LEAST_MARGIN);
    }
    double[] errors =
        IntStream.range(0, WIDTH)
            .mapToObj(trial -> roughErrors(cells, trials.get(trial), nearest[trial]))
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    return new Breadth(
        (needed[(int) (RECALL * needed.length)] + 1.0) / space.size(),
        (float) Math.max(LEAST_MARGIN, errors[(int) (WITHIN_MARGIN * errors.length)]));
  }

  private static float[] blend(Space space, int count, SplittableRandom random) {
    float[] sum = new float[space.dimension()];
    for (int i = 0; i < count; i++) {
      float[] one = Projections.unit(Projections.vector(space, random.nextInt(space.size())));
      for (int d = 0; d < sum.length; d++) {
        sum[d] += one[d];
      }
    }
    return Projections.unit(sum);
  }

  private static Top[] scan(Block trials, Block[] blocks) {
    Top[] nearest = new Top[WIDTH];
    Arrays.setAll(nearest, unused -> new Top(NEAREST, 0));
    float[] tile = new float[WIDTH * WIDTH];
    for (int b = 0; b < blocks.length; b++) {
      Projections.dots(trials, blocks[b], tile);
      for (int trial = 0; trial < WIDTH; trial++) {
        for (int lane = 0; lane < blocks[b].count(); lane++) {
          nearest[trial].offer(
              b * WIDTH + lane, tile[trial * WIDTH + lane] * blocks[b].inverseNorm(lane));
        }
      }
    }
    return nearest;
  }

  /** For each of these slots, how many items a search reads before it comes to that one's cell. */
  private static IntStream readBefore(Cells cells, float[] direction, int[] slots) {
    int[] before = new int[cells.centres.count()];
    CellQueue queue = new CellQueue(cells.centres.dots(direction));
    for (int read = 0; queue.hasNext(); ) {
      int cell = queue.next();
      before[cell] = read;
      read += cells.sizeOf(cell);
    }
    return Arrays.stream(slots).map(slot -> before[cells.cellOf(slot)]);
  }

  /** For each of these slots, by how many times its roughness its rough cosine is too low. */
  private static double[] roughErrors(Cells cells, float[] direction, int[] slots) {
    Probe probe = new Probe(direction, cells.centres.mean(), 0);
    float[] withCentres = cells.centres.dots(direction);
    float[] rough = new float[WIDTH];
    double[] errors = new double[slots.length];
    for (int i = 0; i < slots.length; i++) {
      int cell = cells.cellOf(slots[i]);
      int place = cells.placeOf(slots[i]);
      CodeBlock block = cells.blocksOf(cell)[place / WIDTH];
      int lane = place % WIDTH;
      block.roughCosines(probe, withCentres[cell], 0, rough);
      float error = block.cosine(lane, probe, withCentres[cell]) - rough[lane];
      errors[i] = error / Math.max(Float.MIN_NORMAL, block.roughness(lane, probe));
    }
    return errors;
  }
}
