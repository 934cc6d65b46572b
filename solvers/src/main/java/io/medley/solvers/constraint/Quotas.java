package io.medley.solvers.constraint;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A size limit and overlapping label limits: an element counts against each of its labels. Its k is
 * the largest number of limits that can bind on one element.
 */
public final class Quotas implements Constraint {
  /** The budget in the units of {@link #cost}. Whole units add up the same in any order. */
  @Internal public static final long BUDGET = 1L << 50;

  /** Lets costs of 0.1 and 0.2 fit a budget of 0.3, as people expect. */
  @Internal public static final long BUDGET_SLACK = 1L << 12;

  private final int size;
  private final Quota[] quotas;
  private final int[] kindOf;
  private final int[][] quotasOfKind;
  private final long @Nullable [] costs;
  private final @Nullable IntFunction<BitSet> conflicts;
  private final long[] masks;
  private final int k;

  Quotas(
      int size,
      Quota[] quotas,
      int[] kindOf,
      int[][] quotasOfKind,
      long @Nullable [] costs,
      @Nullable IntFunction<BitSet> conflicts) {
    this.conflicts = conflicts;
    this.size = size;
    this.quotas = quotas;
    this.kindOf = kindOf;
    this.quotasOfKind = quotasOfKind;
    this.costs = costs;
    this.k = countK();
    masks = new long[quotasOfKind.length];
    for (int kind = 0; kind < masks.length; kind++) {
      for (int quota : quotasOfKind[kind]) {
        masks[kind] |= bit(quota);
      }
    }
  }

  /** Limits on the elements {@code 0} to {@code labels.size() - 1}, which have these labels. */
  public static Quotas of(List<? extends List<String>> labels, LabelLimits limits, int size) {
    if (size < 0) {
      throw new IllegalArgumentException("size must be 0 or more, not " + size);
    }
    List<List<Label>> distinct = labels.stream().map(Label::distinct).toList();
    return new QuotaTable(limits, new LabelFloors(Map.of()), size)
        .build(distinct.size(), distinct.size(), e -> e, distinct::get);
  }

  @Override
  public Tally empty() {
    return new Tally(this);
  }

  @Override
  public Tally of(int... elements) {
    return (Tally) Constraint.super.of(elements);
  }

  @Override
  public int k() {
    return k;
  }

  @Override
  public int rank() {
    return Math.min(size, kindOf.length);
  }

  /** These limits and a budget. The result is no k-system, so the theorems do not hold for it. */
  @Internal
  public Quotas withBudget(double budget, IntToDoubleFunction cost) {
    long[] units = new long[kindOf.length];
    for (int element = 0; element < units.length; element++) {
      double own = cost.applyAsDouble(element);
      units[element] = own == 0 ? 0 : (long) (Math.min(2, own / budget) * BUDGET);
    }
    return new Quotas(size, quotas, kindOf, quotasOfKind, units, conflicts);
  }

  /**
   * These limits, and pairs that may not be in a set together. {@link #k} does not count them, so
   * the theorems' ratios do not hold.
   *
   * @param others for an element, those that it conflicts with; the relation must be symmetric
   */
  @Internal
  public Quotas withConflicts(IntFunction<BitSet> others) {
    return new Quotas(size, quotas, kindOf, quotasOfKind, costs, others);
  }

  /** Whether some pairs may not be in a set together. */
  @Internal
  public boolean hasConflicts() {
    return conflicts != null;
  }

  /** The elements that may not be in a set with this one. Not to be changed. */
  @Internal
  public BitSet conflictsOf(int element) {
    return conflicts == null ? new BitSet() : conflicts.apply(element);
  }

  /** Whether an element can always take the place of another of its kind. */
  @Internal
  public boolean interchangeableWithinKinds() {
    return costs == null && conflicts == null;
  }

  /** These limits with other floors, by quota. */
  @Internal
  public Quotas withFloors(int[] floors) {
    Quota[] changed = new Quota[quotas.length];
    Arrays.setAll(changed, i -> quotas[i].withLeast(floors[i]));
    return new Quotas(size, changed, kindOf, quotasOfKind, costs, conflicts);
  }

  /** These limits, and at least so many of these elements. */
  @Internal
  public Quotas withAtLeast(int least, int[] elements) {
    return with(List.of(elements), least, size);
  }

  /** These limits, and at most one element of each group. The function gives null for none. */
  @Internal
  public Quotas withOneOfEach(IntFunction<@Nullable String> groupOf) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int element = 0; element < kindOf.length; element++) {
      String group = groupOf.apply(element);
      if (group != null) {
        groups.computeIfAbsent(group, unused -> new ArrayList<>(2)).add(element);
      }
    }
    return with(
        groups.values().stream()
            .filter(members -> members.size() > 1)
            .map(members -> members.stream().mapToInt(element -> element).toArray())
            .toList(),
        0,
        1);
  }

  /** These limits, and a quota on each of these lists of elements, which do not overlap. */
  private Quotas with(List<int[]> lists, int least, int most) {
    Quota[] more = Arrays.copyOf(quotas, quotas.length + lists.size());
    List<int[]> kinds = new ArrayList<>(List.of(quotasOfKind));
    int[] newKindOf = kindOf.clone();
    for (int list = 0; list < lists.size(); list++) {
      int quota = quotas.length + list;
      more[quota] = new Quota("", least, most, lists.get(list).length);
      Map<Integer, Integer> twins = new HashMap<>();
      for (int element : lists.get(list)) {
        newKindOf[element] =
            twins.computeIfAbsent(
                kindOf[element],
                kind -> {
                  int[] rows = Arrays.copyOf(quotasOfKind[kind], quotasOfKind[kind].length + 1);
                  rows[rows.length - 1] = quota;
                  kinds.add(rows);
                  return kinds.size() - 1;
                });
      }
    }
    return new Quotas(size, more, newKindOf, kinds.toArray(int[][]::new), costs, conflicts);
  }

  /** The number of quotas: the limits that can bind, and the floors. */
  @Internal
  public int count() {
    return quotas.length;
  }

  /** One quota. */
  @Internal
  public Quota get(int quota) {
    return quotas[quota];
  }

  /** The number of kinds. Elements of one kind count against the same quotas. */
  @Internal
  public int kinds() {
    return quotasOfKind.length;
  }

  /** An element's kind. */
  @Internal
  public int kindOf(int element) {
    return kindOf[element];
  }

  /** The quotas that a kind counts against. Not to be changed. */
  @Internal
  public int[] ofKind(int kind) {
    return quotasOfKind[kind];
  }

  /** The quotas that an element counts against. Not to be changed. */
  @Internal
  public int[] ofElement(int element) {
    return quotasOfKind[kindOf[element]];
  }

  /** Whether an element counts against a quota. */
  @Internal
  public boolean counts(int element, int quota) {
    return (mask(element) & bit(quota)) != 0
        && (quotas.length <= Long.SIZE || Arrays.binarySearch(ofElement(element), quota) >= 0);
  }

  /** Whether there is a budget. */
  @Internal
  public boolean budgeted() {
    return costs != null;
  }

  /** An element's cost, where the budget is {@link #BUDGET}. */
  @Internal
  public long cost(int element) {
    return costs == null ? 0 : costs[element];
  }

  /** The bit that stands for a quota in a mask. With more than 64 quotas, several share one. */
  static long bit(int quota) {
    return 1L << (quota % Long.SIZE);
  }

  /** The bits of the quotas that an element counts against. */
  long mask(int element) {
    return masks[kindOf[element]];
  }

  private int countK() {
    int most = 1;
    for (int[] rows : quotasOfKind) {
      int binding = 0;
      boolean barred = false;
      for (int row : rows) {
        barred |= quotas[row].most() == 0;
        binding += quotas[row].most() < Math.min(size, quotas[row].available()) ? 1 : 0;
      }
      most = barred ? most : Math.max(most, binding);
    }
    return most;
  }
}
