package io.medley.solvers.similarity;

/**
 * The inner loops. Every form gives the same bits, on any machine, and for (u, v) as for (v, u): a
 * pair's features are accumulated one after another with fused multiply-adds, the exponential is a
 * polynomial, and the result is rounded to fixed point before anything is added up.
 *
 * <p>A tile holds one row of {@link Block#WIDTH} values for each query.
 */
interface Kernel {
  /** Below two to this power, a similarity rounds to 0. */
  float LOWEST_EXPONENT = -30f;

  /** Adding this rounds a small float to a whole number, which then sits in the low bits. */
  float ROUNDER = 0x1.8p23f;

  /** The bits of 1.0. For s in [0, 1], the bits of 1 + s exceed them by s in fixed point. */
  int ONE_BITS = 0x3f800000;

  // The Taylor series of 2^x; on [-1/2, 1/2] it is exact to a float's precision.
  float EXP1 = 0.6931472f;
  float EXP2 = 0.2402265f;
  float EXP3 = 0.05550411f;
  float EXP4 = 0.009618129f;
  float EXP5 = 0.0013333558f;
  float EXP6 = 0.00015403530f;
  float EXP7 = 0.00001525273f;

  /** Fills a tile with the dot products of the first {@code rows} queries and a block. */
  void dots(Block queries, int rows, Block block, float[] tile);

  /** Fills a tile with the squared distances of the first {@code rows} queries and a block. */
  void squaredDistances(Block queries, int rows, Block block, float[] tile);

  /** Writes each lane's dot product with itself, for features that are laid out as a block's. */
  void squares(float[] features, float[] squares);

  /** See {@link Projections#byteDot}. */
  int byteDot(int[] query, int[] bytes, int from);

  /** See {@link SketchQuery#score}. */
  boolean scoreSketches(
      SketchQuery query, int[] sketches, float weightOfA, float least, float[] scores);

  /** See {@link Projections#magnitudeBound}. Only here may the forms differ, by rounding. */
  float magnitudeBound(float[] values);

  /** Turns dot products into fixed-point clamped cosines. */
  void cosines(float[] tile, Block queries, int rows, Block block, int[] out);

  /** Turns squared distances into fixed-point {@code 2^(rate * distance)}; the rate is negative. */
  void exponentials(float[] tile, int rows, float rate, int[] out);

  /**
   * The sum of {@code max(0, values[from + i] - thresholds[thresholdsFrom + i])} over one tile row.
   */
  int excess(int[] values, int from, int[] thresholds, int thresholdsFrom);

  /** Turns the first {@code count} similarities, whole blocks of them, into costs. */
  void pairCosts(int[] similarities, int count, PairCost cost, int[] out);

  /** Adds each row's sum to {@code sums[from + row]}. */
  void addRowSums(int[] tile, int rows, long[] sums, int from);

  /** Writes each column's sum to {@code sums}. */
  void columnSums(int[] tile, int rows, int[] sums);

  /** Writes each column's largest value to {@code maxima}. */
  void columnMaxima(int[] tile, int rows, int[] maxima);

  /**
   * Sets bit {@code row % 32} of {@code marks[row / 32 * WIDTH + lane]} where a value is above its
   * row's base plus its lane's.
   */
  void markAbove(int[] tile, int rows, int[] rowBases, int[] laneBases, int[] marks);

  /** Raises each threshold to the value in the same place; the length is whole blocks. */
  void raise(int[] thresholds, int[] values);
}
