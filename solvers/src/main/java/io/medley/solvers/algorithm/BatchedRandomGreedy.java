package io.medley.solvers.algorithm;

import io.medley.solvers.algorithm.Oracles.GrowingSet;
import io.medley.solvers.constraint.Constraint;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * BatchedRandomGreedy of Han et al. (2021): under a falling threshold, adds whole random batches to
 * one set, keeping each with a fixed probability. The queries of a round run in parallel.
 */
record BatchedRandomGreedy(Tuning tuning) implements Algorithm {

  @Override
  public Outcome solve(Problem problem) {
    int k = problem.constraint().k();
    Double given = tuning.keepProbability();
    double probability = given == null ? 1 / (1 + Math.sqrt(k + 1.0)) : given;
    Run run = new Run(problem, new Coin(tuning.seed(), probability), 1 + tuning.epsilon());
    GrowingSet answer = run.sweep(tuning.epsilon() / Math.max(1, problem.constraint().rank()));
    double ratio = Math.pow(1 + tuning.epsilon(), 2) * (k + 1 / probability) / (1 - probability);
    return run.oracles
        .outcome(answer, probability < 1 ? ratio : null)
        .withRounds(run.rounds.count());
  }

  /** A prefix of a random sequence, and the candidates that would still qualify after it. */
  private record Batch(int[] elements, int[] survivors) {}

  private static final class Run {
    private final Oracles oracles;
    private final Rounds rounds;
    private final RandSeq sequences;
    private final TrialSet trial;
    private final Coin coin;
    private final double slack;
    private final GrowingSet set;
    private final BitSet considered = new BitSet();

    /** Each element's last known gain, which spares those that cannot meet a threshold. */
    private final double[] bounds;

    /** The size of the set when each bound was worked out. */
    private final int[] freshAt;

    private long tosses;

    Run(Problem problem, Coin coin, double slack) {
      this.oracles = new Oracles(problem);
      this.rounds = new Rounds(oracles);
      this.sequences = new RandSeq(oracles, rounds, coin.seed());
      this.trial = new TrialSet(problem.objective());
      this.coin = coin;
      this.slack = slack;
      this.set = oracles.newSet();
      this.bounds = new double[problem.size()];
      this.freshAt = new int[problem.size()];
    }

    GrowingSet sweep(double floor) {
      Singletons singletons = rounds.singletons();
      for (int i = 0; i < singletons.count(); i++) {
        bounds[singletons.elements()[i]] = singletons.gains()[i];
      }
      double top = singletons.bestGain();
      double ceiling = top;
      // One step past the floor, so that whatever is left gains less than the floor.
      for (double share = 1; share * slack > floor && ceiling > 0 && !set.full(); share /= slack) {
        if (share * top <= ceiling) {
          exhaust(share * top);
          ceiling = Arrays.stream(bounds).max().orElse(0);
        }
      }
      return oracles.mostValuable(singletons, List.of(set));
    }

    /** Considers batches until no element meets the threshold. */
    private void exhaust(double threshold) {
      int[] candidates = meeting(threshold);
      while (candidates.length > 0 && !set.full()) {
        Cancellation.check();
        Batch batch = shortestBatch(sequences.draw(set, candidates), candidates, threshold);
        for (int element : batch.elements()) {
          considered.set(element);
          bounds[element] = 0;
        }
        if (coin.keeps(tosses++)) {
          Arrays.stream(batch.elements()).forEach(set::add);
          candidates = batch.survivors();
        } else {
          candidates = Arrays.stream(candidates).filter(each -> !considered.get(each)).toArray();
        }
      }
    }

    private int[] meeting(double threshold) {
      int[] stale = promising(threshold).filter(each -> freshAt[each] != set.size()).toArray();
      int[] fitting = rounds.fitting(set.uncountedRoom(), stale);
      double[] gains = rounds.gains(set.uncountedGains(), fitting);
      for (int element : stale) {
        bounds[element] = 0;
        freshAt[element] = set.size();
      }
      for (int i = 0; i < fitting.length; i++) {
        bounds[fitting[i]] = gains[i];
      }
      return promising(threshold).toArray();
    }

    private IntStream promising(double threshold) {
      return IntStream.range(0, bounds.length)
          .filter(element -> bounds[element] >= threshold && bounds[element] > 0);
    }

    /**
     * Finds, by binary search, the shortest prefix that leaves fewer than {@code 1 / slack} of the
     * candidates. The whole sequence is maximal, so it leaves none. Most batches are short, so the
     * search doubles from one before it halves.
     */
    private Batch shortestBatch(int[] sequence, int[] candidates, double threshold) {
      int tooShort = 0;
      int longEnough = sequence.length;
      int[] leftByTooShort = candidates;
      int[] leftByLongEnough = {};
      while (longEnough - tooShort > 1) {
        int length = Math.min(Math.max(1, 2 * tooShort), (tooShort + longEnough) >>> 1);
        int[] left = survivors(Arrays.copyOf(sequence, length), leftByTooShort, threshold);
        if (left.length * slack < candidates.length) {
          longEnough = length;
          leftByLongEnough = left;
        } else {
          tooShort = length;
          leftByTooShort = left;
        }
      }
      return new Batch(Arrays.copyOf(sequence, longEnough), leftByLongEnough);
    }

    private int[] survivors(int[] prefix, int[] candidates, double threshold) {
      Constraint.Room room = oracles.problem().constraint().of(set.elements());
      BitSet inPrefix = new BitSet();
      for (int element : prefix) {
        room.add(element);
        inPrefix.set(element);
      }
      int[] fitting =
          rounds.fitting(room, Arrays.stream(candidates).filter(e -> !inPrefix.get(e)).toArray());
      if (fitting.length == 0) {
        return fitting;
      }
      double[] gains = rounds.gains(trial.holding(set.elements(), prefix), fitting);
      return IntStream.range(0, fitting.length)
          .filter(i -> gains[i] >= threshold)
          .map(i -> fitting[i])
          .toArray();
    }
  }
}
