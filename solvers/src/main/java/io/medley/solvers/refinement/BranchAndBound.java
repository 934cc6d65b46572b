package io.medley.solvers.refinement;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Closes the gap between a priced program's best set and its bound, highest bound first. */
final class BranchAndBound {
  /** Gaps are shares of the bound. This one is not worth any work. */
  private static final double CLOSED = 1e-6;

  /** A gap above this is worth the long allowance. */
  private static final double WIDE = 4e-3;

  private static final long SHORT_WORK_LIMIT = 1_000_000;
  private static final int MOST_COLUMNS = 1200;

  /** The part of the search in which one more variable is held within a range. */
  private record Node(
      @Nullable Node parent, int variable, double least, double most, double bound, int number) {}

  private final IntegerProgram program;
  private final LinearResult root;
  private final WorkCounter work;
  private final Relaxation relaxation;
  private final Queue<Node> open =
      new PriorityQueue<>(
          Comparator.comparingDouble(Node::bound).thenComparingInt(Node::number).reversed());

  /**
   * For each column, the next heavier and the next lighter one that could stand in for it, or -1.
   */
  private final int[] heavier;

  private final int[] lighter;
  private int[] best;
  private double bestScore;
  private int nodes;

  /** The highest bound on sets that the search has passed over. */
  private double skippedBound = Double.NEGATIVE_INFINITY;

  private BranchAndBound(IntegerProgram program, LinearResult root, WorkCounter work) {
    this.program = program;
    this.root = root;
    this.work = work;
    best = root.set();
    bestScore = program.score(best);
    relaxation = new Relaxation(program, promisingElements(), work);
    heavier = new int[relaxation.elements().length];
    lighter = new int[heavier.length];
    linkKinds();
  }

  /**
   * Searches for a short while, and while the gap is wide, until the work reaches {@code longStop}.
   *
   * @param enough a bound that there is no use in getting below
   */
  static LinearResult search(
      IntegerProgram program, LinearResult root, double enough, WorkCounter work, long longStop) {
    if (gap(root.bound(), Math.max(enough, program.score(root.set())), program) <= CLOSED) {
      return root;
    }
    return new BranchAndBound(program, root, work).run(enough, longStop);
  }

  private static double gap(double bound, double score, IntegerProgram program) {
    return (bound - score) / Math.max(Math.abs(bound), program.unit());
  }

  private LinearResult run(double enough, long longStop) {
    long shortStop = work.spent() + SHORT_WORK_LIMIT;
    open.add(new Node(null, relaxation.sizeVariable(), 0, Double.MAX_VALUE, root.bound(), nodes++));
    while (!open.isEmpty()) {
      double gap = gap(open.element().bound(), Math.max(enough, bestScore), program);
      if (gap <= CLOSED
          || work.spent() > (gap > WIDE ? Math.max(longStop, shortStop) : shortStop)) {
        skippedBound = Math.max(skippedBound, open.element().bound());
        break;
      }
      explore(open.remove());
    }
    return new LinearResult(
        best, Math.min(root.bound(), Math.max(bestScore, skippedBound)), root.surpluses());
  }

  private void explore(Node node) {
    if (!enter(node) || !relaxation.solve()) {
      return;
    }
    double bound = Math.min(node.bound(), relaxation.bound(relaxation.prices()));
    if (bound <= bestScore) {
      return;
    }
    int[] rounded = relaxation.rounded();
    double score = program.score(rounded);
    if (score > bestScore) {
      best = rounded;
      bestScore = score;
    }
    int variable = branchingVariable();
    double below = variable < 0 ? 0 : Math.floor(relaxation.value(variable));
    variable = variable < 0 ? columnInConflict() : variable;
    if (variable < 0) {
      skippedBound = Math.max(skippedBound, bound);
      return;
    }
    open.add(new Node(node, variable, 0, below, bound, nodes++));
    open.add(new Node(node, variable, below + 1, Double.MAX_VALUE, bound, nodes++));
  }

  /** Some best set takes each kind's heaviest first, so a choice binds the rest of the kind too. */
  private boolean enter(Node node) {
    relaxation.resetBounds();
    boolean possible = true;
    for (Node step = node; step != null; step = step.parent()) {
      int[] next = step.least() > 0 ? heavier : lighter;
      for (int v = step.variable(); v >= 0; v = v < next.length ? next[v] : -1) {
        possible &= relaxation.narrow(v, step.least(), step.most());
      }
      if (program.quotas().hasConflicts() && step.least() > 0 && step.variable() < heavier.length) {
        possible &= leaveOutConflictsOf(step.variable());
      }
    }
    return possible;
  }

  private boolean leaveOutConflictsOf(int chosen) {
    int[] elements = relaxation.elements();
    BitSet conflicts = program.quotas().conflictsOf(elements[chosen]);
    work.spend(2L * elements.length);
    boolean possible = true;
    for (int column = 0; column < elements.length; column++) {
      possible &= !conflicts.get(elements[column]) || relaxation.narrow(column, 0, 0);
    }
    return possible;
  }

  /** In a solution without fractions, a chosen column that conflicts with another; or -1. */
  private int columnInConflict() {
    if (!program.quotas().hasConflicts()) {
      return -1;
    }
    int[] elements = relaxation.elements();
    int[] columns =
        IntStream.range(0, elements.length).filter(c -> relaxation.value(c) > 0.5).toArray();
    BitSet chosen = Elements.setOf(Elements.at(elements, columns));
    work.spend((long) columns.length * program.weights().length / 8);
    return Arrays.stream(columns)
        .filter(column -> program.quotas().conflictsOf(elements[column]).intersects(chosen))
        .findFirst()
        .orElse(-1);
  }

  /** The size first: where weights are nearly equal, most of the gap is a fraction of an item. */
  private int branchingVariable() {
    if (fraction(relaxation.sizeVariable()) > Relaxation.WHOLE) {
      return relaxation.sizeVariable();
    }
    int chosen = -1;
    double most = 0;
    for (int column = 0; column < heavier.length; column++) {
      double fraction = fraction(column);
      if (fraction > Relaxation.WHOLE) {
        int element = relaxation.elements()[column];
        double reach = fraction * (1 + program.quotas().ofElement(element).length);
        chosen = reach > most ? column : chosen;
        most = Math.max(most, reach);
      }
    }
    return chosen;
  }

  private double fraction(int variable) {
    return Math.abs(relaxation.value(variable) - Math.rint(relaxation.value(variable)));
  }

  /** A set with an element of negative surplus scores at least that much below the root's bound. */
  private int[] promisingElements() {
    double[] surpluses = root.surpluses();
    int most = Math.max(MOST_COLUMNS, 4 * program.quotas().rank());
    int looked = Math.min(surpluses.length, 8 * most);
    Top top = new Top(looked, bestScore - root.bound());
    for (int element = 0; element < surpluses.length; element++) {
      if (!program.pins().get(element)) {
        top.offer(element, surpluses[element]);
      }
    }
    int[] ranked = top.drain();
    work.spend(surpluses.length + 60L * ranked.length);
    int[] kept = Pricing.bestOfEachKind(program, ranked);
    if (kept.length > most) {
      skippedBound = root.bound() + surpluses[kept[most]];
    } else if (ranked.length == looked && looked < surpluses.length) {
      skippedBound = root.bound() + surpluses[ranked[looked - 1]];
    }
    return Elements.union(
        Arrays.copyOf(kept, Math.min(most, kept.length)), program.pins().stream().toArray());
  }

  private void linkKinds() {
    Arrays.fill(heavier, -1);
    Arrays.fill(lighter, -1);
    int[] lastOfKind = new int[program.quotas().kinds()];
    Arrays.fill(lastOfKind, -1);
    for (int column = 0;
        column < heavier.length && program.quotas().interchangeableWithinKinds();
        column++) {
      int element = relaxation.elements()[column];
      int kind = program.quotas().kindOf(element);
      if (!program.pins().get(element)) {
        heavier[column] = lastOfKind[kind];
        if (heavier[column] >= 0) {
          lighter[heavier[column]] = column;
        }
        lastOfKind[kind] = column;
      }
    }
  }
}
