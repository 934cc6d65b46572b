package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.refinement.ValuedSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A set held close to the previous one. Members that are gone, or that the other controls now
 * forbid, always leave, and filling their places counts as no change.
 *
 * @param set the set to publish
 * @param settled false when selecting again from this set may improve it
 */
@Internal
public record Stability(ValuedSet set, boolean settled) {

  public static Stability apply(SelectionTask task, Search free, List<String> previousIds) {
    Options options = task.options();
    int[] previous =
        previousIds.stream()
            .mapToInt(task.candidates()::find)
            .filter(e -> e >= 0)
            .distinct()
            .sorted()
            .toArray();
    if (!options.isStable() || previous.length == 0) {
      return new Stability(free.best(), true);
    }
    BitSet wasMember = Elements.setOf(previous);
    double[] ones = new double[task.candidates().size()];
    Arrays.stream(previous).forEach(element -> ones[element] = 1);
    int[] example = task.allowed().heaviest(ones);
    int keepable = kept(example, wasMember);

    ValuedSet unchanged = Search.run(task, keeping(keepable, task, previous, example), null).best();
    int toKeep = options.maxChanges() == null ? 0 : keepable - options.maxChanges();
    boolean withinReach = kept(free.best().elements(), wasMember) >= toKeep;
    ValuedSet changed =
        withinReach
            ? free.best()
            : toKeep == keepable
                ? unchanged
                : Search.run(task, keeping(toKeep, task, previous, example), unchanged).best();

    double needed = unchanged.value() + options.minGain() * Math.abs(unchanged.value());
    boolean worthIt = changed.beats(unchanged) && changed.value() >= needed;
    return new Stability(worthIt ? changed : unchanged, withinReach || !worthIt);
  }

  private static AllowedSets keeping(int count, SelectionTask task, int[] previous, int[] example) {
    AllowedSets allowed = task.allowed();
    return new AllowedSets(allowed.quotas().withAtLeast(count, previous), allowed.pins(), example);
  }

  private static int kept(int[] set, BitSet previous) {
    return (int) Arrays.stream(set).filter(previous::get).count();
  }
}
