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
 * Measures how much of a catalogue a search must read, by comparing trial searches with a scan.
 * Where the vectors form no clusters the answer is nearly all of it, so a search gets slower and
 * not worse.
 */
final class Breadth {
  /** The share of the true nearest that the trials must find. */
  private static final double RECALL = 0.98;

  private static final int NEAREST = 200;

  /** A trial blends up to this many unrelated items, as the taste of a varied user does. */
  private static final int MOST_BLENDED = 8;

  private Breadth() {}

  /** The share of the items to read. Each of the space's elements is in its own slot. */
  static double measure(Cells cells, Space space, SplittableRandom random) {
    Block trials = new Block(space.dimension());
    for (int trial = 0; trial < WIDTH; trial++) {
      trials.set(trial, blend(space, 1 + trial % MOST_BLENDED, random));
    }
    Top[] nearest = scan(trials, space.blocks());
    int[] needed =
        IntStream.range(0, WIDTH)
            .flatMap(trial -> readBefore(cells, trials.get(trial), nearest[trial].drain()))
            .sorted()
            .toArray();
    return needed.length == 0 ? 1 : (needed[(int) (RECALL * needed.length)] + 1.0) / space.size();
  }

  private static float[] blend(Space space, int count, SplittableRandom random) {
    float[] sum = new float[space.dimension()];
    for (int i = 0; i < count; i++) {
      float[] one = Projections.unit(Projections.vector(space, random.nextInt(space.size())));
      for (int d = 0; d < sum.length; d++) {
        sum[d] += one[d];
      }
    }
    return sum;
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
}
