package io.medley.solvers.personal.training;

import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.threads.Cancellation;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a conditional logit model: a user takes a candidate with a probability in proportion to the
 * exponential of its weighted signals. A penalty pulls each weight towards its default, so little
 * data moves it little. The loss is convex, and Newton's method finds the same bits everywhere.
 */
final class ChoiceModel {
  /** The defaults count for about as much as this many users' choices. */
  private static final double PRIOR_STRENGTH = 10;

  private static final double LEAST_VARIANCE = 1e-6;
  private static final int MOST_STEPS = 10;
  private static final int MOST_HALVINGS = 10;
  private static final int SWEEPS = 500;

  /** Fitting ends when a step lowers the loss by less than this for each choice. */
  private static final double SETTLED = 1e-3;

  /**
   * What is assumed of a signal's weight.
   *
   * @param firmness how many times the usual evidence it takes to move it from its default
   * @param nonNegative whether it must stay at 0 or above
   */
  record Prior(double weight, double firmness, boolean nonNegative) {}

  /**
   * One user's candidates.
   *
   * @param values for each signal, each candidate's value; a column of zeros may be empty or absent
   * @param taken for each candidate, how much it counts that the user took it, or 0
   */
  record Choice(float[][] values, float[] taken) {}

  private final List<Prior> priors;
  private final double[] defaults;
  private final int size;

  ChoiceModel(List<Prior> priors) {
    this.priors = priors;
    defaults = priors.stream().mapToDouble(Prior::weight).toArray();
    size = defaults.length;
  }

  /** The weights that fit best. */
  double[] fit(List<Choice> choices) {
    double[] stiffness = stiffness(choices);
    double[] weights = defaults;
    double loss = loss(choices, weights, stiffness);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] next = newtonStep(choices, weights, stiffness);
      double nextLoss = loss(choices, next, stiffness);
      for (int halving = 0; halving < MOST_HALVINGS && !(nextLoss < loss); halving++) {
        for (int i = 0; i < size; i++) {
          next[i] = (next[i] + weights[i]) / 2;
        }
        nextLoss = loss(choices, next, stiffness);
      }
      if (!(loss - nextLoss > SETTLED * choices.size())) {
        return nextLoss < loss ? next : weights;
      }
      weights = next;
      loss = nextLoss;
    }
    return weights;
  }

  /** The penalty on each weight follows its signal's spread, so that units do not matter. */
  private double[] stiffness(List<Choice> choices) {
    double[] stiffness = new double[size];
    Arrays.fill(stiffness, LEAST_VARIANCE);
    for (Choice choice : choices) {
      for (int signal = 0; signal < choice.values().length; signal++) {
        float[] column = choice.values()[signal];
        double count = Math.max(1, column.length);
        double mean = Vectors.sum(column) / count;
        double variance = Math.max(0, Vectors.dot(column, column) / count - mean * mean);
        stiffness[signal] +=
            PRIOR_STRENGTH * priors.get(signal).firmness() * variance / choices.size();
      }
    }
    return stiffness;
  }

  private double loss(List<Choice> choices, double[] weights, double[] stiffness) {
    double loss = 0;
    for (Choice choice : choices) {
      float[] chances = chances(choice, weights);
      for (int i = 0; i < chances.length; i++) {
        if (choice.taken()[i] > 0) {
          loss -= choice.taken()[i] * StrictMath.log(Math.max(Float.MIN_NORMAL, chances[i]));
        }
      }
    }
    for (int i = 0; i < size; i++) {
      loss += stiffness[i] * (weights[i] - defaults[i]) * (weights[i] - defaults[i]) / 2;
    }
    return loss;
  }

  /** The allowed weights at which the loss's quadratic approximation is lowest. */
  private double[] newtonStep(List<Choice> choices, double[] weights, double[] stiffness) {
    double[] slope = new double[size];
    double[][] curvature = new double[size][size];
    for (int i = 0; i < size; i++) {
      slope[i] = stiffness[i] * (weights[i] - defaults[i]);
      curvature[i][i] = stiffness[i];
    }
    for (Choice choice : choices) {
      Cancellation.check();
      addDerivatives(choice, chances(choice, weights), slope, curvature);
    }
    // One weight at a time, which makes the bounds easy to keep.
    double[] next = weights.clone();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < size; i++) {
        double free = next[i] - slope[i] / curvature[i][i];
        double move = (priors.get(i).nonNegative() ? Math.max(0, free) : free) - next[i];
        next[i] += move;
        for (int j = 0; j < size; j++) {
          slope[j] += move * curvature[Math.max(i, j)][Math.min(i, j)];
        }
      }
    }
    return next;
  }

  /** The curvature is the signals' covariance under the chances; only its lower half is filled. */
  private static void addDerivatives(
      Choice choice, float[] chances, double[] slope, double[][] curvature) {
    float[][] values = choice.values();
    double total = Vectors.sum(choice.taken());
    float[] centred = new float[chances.length];
    for (int i = 0; i < values.length; i++) {
      if (values[i].length == 0) {
        continue;
      }
      float mean = Vectors.dot(values[i], chances);
      slope[i] += total * mean - Vectors.dot(values[i], choice.taken());
      for (int candidate = 0; candidate < centred.length; candidate++) {
        centred[candidate] = chances[candidate] * (values[i][candidate] - mean);
      }
      for (int j = 0; j <= i; j++) {
        curvature[i][j] += total * Vectors.dot(values[j], centred);
      }
      // Rounding must not make a signal that is the same for all candidates curve downwards.
      curvature[i][i] = Math.max(LEAST_VARIANCE, curvature[i][i]);
    }
  }

  private static float[] chances(Choice choice, double[] weights) {
    return softmax(scores(choice, weights));
  }

  /** Turns scores into chances that add up to 1, in place. */
  static float[] softmax(float[] chances) {
    float best = Float.NEGATIVE_INFINITY;
    for (float score : chances) {
      best = Math.max(best, score);
    }
    for (int i = 0; i < chances.length; i++) {
      chances[i] = (float) StrictMath.exp(chances[i] - best);
    }
    float total = (float) Vectors.sum(chances);
    for (int i = 0; i < chances.length; i++) {
      chances[i] /= total;
    }
    return chances;
  }

  private static float[] scores(Choice choice, double[] weights) {
    float[] scores = new float[choice.taken().length];
    for (int signal = 0; signal < choice.values().length; signal++) {
      if (choice.values()[signal].length > 0) {
        Vectors.addScaled(scores, (float) weights[signal], choice.values()[signal]);
      }
    }
    return scores;
  }
}
