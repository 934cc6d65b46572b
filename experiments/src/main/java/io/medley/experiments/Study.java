package io.medley.experiments;

import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import java.util.List;

/**
 * One application from section 7 of the paper, on loaded data. As in the paper, m is the limit on a
 * set's size that the study varies, and r the size of the largest allowed set. A realisation is one
 * draw of the values that an adaptive algorithm discovers as it chooses.
 */
interface Study {

  /** The data and the settings, in a sentence or two. */
  String setting();

  /** The values of m to sweep, rising. */
  List<Integer> sizes();

  /** The problem at one m. */
  Problem problem(int size);

  List<Contender> contenders();

  /** What an answer is worth under the realisation that goes with this seed. */
  double utility(Outcome outcome, int seed);

  /** The values of r against which to count rounds, rising. */
  List<Integer> ranks();

  /** A problem on the same objective whose largest sets have about this many elements. */
  Problem problemOfRank(int rank);
}
