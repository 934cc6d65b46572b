package io.medley.solvers.nearest;

import static io.medley.solvers.similarity.Block.WIDTH;

import io.medley.solvers.similarity.Block;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Space;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The directions that divide a space into cells. A vector belongs to the nearest one's cell. */
final class Centres {
  private static final int SAMPLE_FOR_EACH_CELL = 32;
  private static final int ROUNDS = 6;

  private final float[][] directions;
  private final Block[] blocks;
  private final float[] mean;

  private Centres(float[][] directions) {
    this.directions = directions;
    blocks = new Block[Block.needed(directions.length)];
    Arrays.setAll(blocks, unused -> new Block(directions[0].length));
    for (int cell = 0; cell < directions.length; cell++) {
      blocks[cell / WIDTH].set(cell % WIDTH, directions[cell]);
    }
    float[] sum = new float[directions[0].length];
    Arrays.stream(directions).forEach(direction -> add(direction, sum));
    mean = Projections.unit(sum);
  }

  /** Runs k-means on the directions of a sample. */
  static Centres learn(Space space, int count, SplittableRandom random) {
    float[][] sample = new float[Math.min(space.size(), SAMPLE_FOR_EACH_CELL * count)][];
    Arrays.setAll(
        sample,
        unused -> Projections.unit(Projections.vector(space, random.nextInt(space.size()))));
    Centres centres = new Centres(Arrays.copyOf(sample, count));
    for (int round = 0; round < ROUNDS; round++) {
      centres = centres.movedToMeans(sample, random);
    }
    return centres;
  }

  int count() {
    return directions.length;
  }

  int dimension() {
    return directions[0].length;
  }

  /** A cell's centre, of length 1 or 0. Not to be changed. */
  float[] direction(int cell) {
    return directions[cell];
  }

  /** What the centres have in common, of length 1 or 0. Not to be changed. */
  float[] mean() {
    return mean;
  }

  /** By cell, the dot product of its centre and this vector. */
  float[] dots(float[] vector) {
    return Arrays.copyOf(Projections.dots(blocks, vector), count());
  }

  /** The cell of each vector of a block. */
  int[] cellsOf(Block vectors) {
    int[] cells = new int[vectors.count()];
    float[] highest = new float[cells.length];
    Arrays.fill(highest, Float.NEGATIVE_INFINITY);
    float[] tile = new float[WIDTH * WIDTH];
    for (int b = 0; b < blocks.length; b++) {
      Projections.dots(vectors, blocks[b], tile);
      for (int row = 0; row < cells.length; row++) {
        for (int lane = 0; lane < blocks[b].count(); lane++) {
          if (tile[row * WIDTH + lane] > highest[row]) {
            highest[row] = tile[row * WIDTH + lane];
            cells[row] = b * WIDTH + lane;
          }
        }
      }
    }
    return cells;
  }

  /** A centre that has attracted nothing starts again from a random vector. */
  private Centres movedToMeans(float[][] sample, SplittableRandom random) {
    float[][] sums = new float[count()][dimension()];
    int[] members = new int[count()];
    Block some = new Block(dimension());
    for (int from = 0; from < sample.length; from += WIDTH) {
      some.truncate(0);
      for (int i = from; i < Math.min(sample.length, from + WIDTH); i++) {
        some.set(i - from, sample[i]);
      }
      int[] cells = cellsOf(some);
      for (int i = 0; i < cells.length; i++) {
        members[cells[i]]++;
        add(sample[from + i], sums[cells[i]]);
      }
    }
    Arrays.setAll(
        sums,
        cell ->
            members[cell] == 0
                ? sample[random.nextInt(sample.length)]
                : Projections.unit(sums[cell]));
    return new Centres(sums);
  }

  private static void add(float[] vector, float[] sum) {
    for (int d = 0; d < sum.length; d++) {
      sum[d] += vector[d];
    }
  }
}
