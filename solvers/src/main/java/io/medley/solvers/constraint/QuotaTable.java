package io.medley.solvers.constraint;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * Works out which labels' limits matter for some elements, and which of them each counts against.
 */
@Internal
public final class QuotaTable {
  private static final int NONE = -1;

  /** One label, while its elements are being counted. */
  private static final class Counted {
    private final String name;
    private final int least;
    private final int most;
    private int available;
    private int quota = NONE;

    Counted(String name, int least, int most) {
      this.name = name;
      this.least = least;
      this.most = most;
    }
  }

  private record Rows(int[] quotas) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Rows rows && Arrays.equals(quotas, rows.quotas);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(quotas);
    }
  }

  private final LabelLimits limits;
  private final LabelFloors floors;
  private final int size;
  private final Map<String, Counted> byKey = new HashMap<>();
  private final List<Counted> labels = new ArrayList<>();

  /** A table for one {@link #build}. */
  public QuotaTable(LabelLimits limits, LabelFloors floors, int size) {
    this.limits = limits;
    this.floors = floors;
    this.size = size;
  }

  /**
   * Builds the quotas.
   *
   * @param elements the number of elements
   * @param lists one more than the highest list number
   * @param listOf an element's list number; elements that share one have the same labels
   * @param labelsOf an element's {@linkplain Label#distinct distinct} labels
   */
  public Quotas build(
      int elements, int lists, IntUnaryOperator listOf, IntFunction<List<Label>> labelsOf) {
    int[] kindOf = new int[elements];
    if (limits.isEmpty() && floors.labels().isEmpty()) {
      return new Quotas(size, new Quota[0], kindOf, new int[][] {{}}, null, null);
    }
    floors.labels().forEach(this::counted);
    // Lists are renumbered as they first appear, so that nothing depends on the numbers given.
    int[] renumbered = new int[lists];
    int[] members = new int[lists];
    List<Counted[]> seen = new ArrayList<>();
    for (int element = 0; element < elements; element++) {
      int list = listOf.applyAsInt(element);
      if (renumbered[list] == 0) {
        seen.add(labels(labelsOf.apply(element)));
        renumbered[list] = seen.size();
      }
      kindOf[element] = renumbered[list] - 1;
      members[kindOf[element]]++;
    }
    for (int list = 0; list < seen.size(); list++) {
      countAvailable(seen.get(list), members[list]);
    }
    return mergeKinds(numberQuotas(), seen, kindOf);
  }

  private Counted[] labels(List<Label> list) {
    Counted[] found = new Counted[list.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = counted(list.get(i));
    }
    return found;
  }

  private Counted counted(Label label) {
    Counted counted = byKey.get(label.key());
    if (counted == null) {
      int least = Objects.requireNonNullElse(floors.floorOf(label), 0);
      int most = Math.min(size, Objects.requireNonNullElse(limits.limitOn(label), size));
      counted = new Counted(label.name(), least, most);
      byKey.put(label.key(), counted);
      labels.add(counted);
    }
    return counted;
  }

  private static void countAvailable(Counted[] list, int members) {
    for (Counted label : list) {
      if (label.most == 0) {
        return;
      }
    }
    for (Counted label : list) {
      label.available += members;
    }
  }

  private Quota[] numberQuotas() {
    List<Quota> quotas = new ArrayList<>();
    for (Counted label : labels) {
      if (label.least > 0 || label.most == 0 || label.most < Math.min(size, label.available)) {
        label.quota = quotas.size();
        quotas.add(new Quota(label.name, label.least, label.most, label.available));
      }
    }
    return quotas.toArray(Quota[]::new);
  }

  /** Lists that differ only in labels which do not matter become one kind. */
  private Quotas mergeKinds(Quota[] quotas, List<Counted[]> lists, int[] kindOf) {
    Map<Rows, Integer> kinds = new HashMap<>(2 * lists.size());
    List<int[]> quotasOfKind = new ArrayList<>();
    int[] kindOfList = new int[lists.size()];
    for (int list = 0; list < kindOfList.length; list++) {
      int[] rows = quotasOf(lists.get(list));
      Integer known = kinds.putIfAbsent(new Rows(rows), quotasOfKind.size());
      kindOfList[list] = known == null ? quotasOfKind.size() : known;
      if (known == null) {
        quotasOfKind.add(rows);
      }
    }
    for (int element = 0; element < kindOf.length; element++) {
      kindOf[element] = kindOfList[kindOf[element]];
    }
    return new Quotas(size, quotas, kindOf, quotasOfKind.toArray(int[][]::new), null, null);
  }

  private static int[] quotasOf(Counted[] list) {
    int[] rows = new int[list.length];
    int count = 0;
    for (Counted label : list) {
      if (label.quota != NONE) {
        rows[count++] = label.quota;
      }
    }
    Arrays.sort(rows, 0, count);
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }
}
