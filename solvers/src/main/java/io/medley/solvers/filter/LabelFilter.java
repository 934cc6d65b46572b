package io.medley.solvers.filter;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelKey;
import io.medley.solvers.constraint.LabelLimits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The labels that a candidate needs, and those that it must not have. Each map leads from a {@link
 * LabelKey} to the label as it was written.
 *
 * @param only unless empty, it needs one of these
 * @param require it needs all of these
 * @param without it has none of these
 * @param limits it has no label whose limit is 0
 */
@Internal
public record LabelFilter(
    Map<String, String> only,
    Map<String, String> require,
    Map<String, String> without,
    LabelLimits limits) {

  /** The filter of these labels, in any spelling. */
  public static LabelFilter of(
      Set<String> only, Set<String> require, Set<String> without, LabelLimits limits) {
    // Limits that bar nothing are left out, so that filters which do the same are equal.
    return new LabelFilter(
        byKey(only), byKey(require), byKey(without), limits.barsAny() ? limits : LabelLimits.NONE);
  }

  /** Passes the items that have one of these labels, or any item if there are none. */
  public static LabelFilter anyOf(Set<String> labels) {
    return of(labels, Set.of(), Set.of(), LabelLimits.NONE);
  }

  /** Passes the items that have none of these labels. */
  public static LabelFilter noneOf(Set<String> labels) {
    return of(Set.of(), Set.of(), labels, LabelLimits.NONE);
  }

  /** Whether every item passes. */
  public boolean isOpen() {
    return only.isEmpty() && require.isEmpty() && without.isEmpty() && limits.isEmpty();
  }

  /** Whether an item with these {@linkplain Label#distinct distinct} labels passes. */
  public boolean allows(List<Label> labels) {
    boolean hasOne = only.isEmpty();
    int required = 0;
    for (Label label : labels) {
      if (without.containsKey(label.key()) || limits.bars(label)) {
        return false;
      }
      hasOne |= only.containsKey(label.key());
      required += require.containsKey(label.key()) ? 1 : 0;
    }
    return hasOne && required == require.size();
  }

  /** The same filter, but it lets barred labels through. */
  public LabelFilter withoutLimits() {
    return new LabelFilter(only, require, without, LabelLimits.NONE);
  }

  /** The same filter as it applies to a pin, which needs no label of {@link #only}. */
  LabelFilter forPins() {
    return new LabelFilter(Map.of(), require, without, limits);
  }

  /** Its rules, in words. */
  List<String> rules() {
    List<String> rules = new ArrayList<>();
    only.values().forEach(label -> rules.add("only " + label));
    require.values().forEach(label -> rules.add("require " + label));
    without.values().forEach(label -> rules.add("without " + label));
    limits.asMap().entrySet().stream()
        .filter(limit -> limit.getValue() == 0)
        .forEach(limit -> rules.add("limit " + limit.getKey() + "=0"));
    return rules;
  }

  private static Map<String, String> byKey(Set<String> names) {
    Map<String, String> byKey = new LinkedHashMap<>();
    names.forEach(name -> byKey.putIfAbsent(LabelKey.of(name), name));
    return byKey;
  }
}
