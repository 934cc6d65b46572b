package io.medley.solvers.refinement;

/**
 * What is known of an {@link IntegerProgram}.
 *
 * @param set the best set found
 * @param bound a score that no set exceeds
 * @param surpluses what each element is worth beyond the room that it takes, at the best prices
 */
record LinearResult(int[] set, double bound, double[] surpluses) {}
