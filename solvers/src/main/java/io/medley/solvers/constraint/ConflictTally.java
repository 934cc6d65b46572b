package io.medley.solvers.constraint;

import java.util.BitSet;

/** The elements that conflict with a set's members. */
final class ConflictTally {
  private final Quotas quotas;
  private final BitSet members = new BitSet();
  private final BitSet blocked = new BitSet();

  ConflictTally(Quotas quotas) {
    this.quotas = quotas;
  }

  boolean blocks(int element) {
    return blocked.get(element);
  }

  void add(int element) {
    members.set(element);
    blocked.or(quotas.conflictsOf(element));
  }

  void remove(int element) {
    members.clear(element);
    blocked.clear();
    members.stream().forEach(member -> blocked.or(quotas.conflictsOf(member)));
  }
}
