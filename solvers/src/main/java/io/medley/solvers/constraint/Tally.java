package io.medley.solvers.constraint;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/** A set's use of its {@link Quotas}. */
@Internal
public final class Tally implements Constraint.Room {
  private final Quotas quotas;
  private final int[] used;
  private final @Nullable ConflictTally conflicts;
  private int size;
  private long fullMask;
  private long spent;
  private int missing;

  Tally(Quotas quotas) {
    this.quotas = quotas;
    this.conflicts = quotas.hasConflicts() ? new ConflictTally(quotas) : null;
    this.used = new int[quotas.count()];
    for (int quota = 0; quota < used.length; quota++) {
      missing += quotas.get(quota).least();
      fullMask |= full(quota) ? Quotas.bit(quota) : 0;
    }
  }

  @Override
  public boolean fits(int element) {
    if (atSize() || !affords(element) || conflictsWith(element)) {
      return false;
    }
    boolean clear = fullMask == 0 || (quotas.mask(element) & fullMask) == 0;
    if (clear || used.length <= Long.SIZE) {
      return clear;
    }
    for (int quota : quotas.ofElement(element)) {
      if (full(quota)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void add(int element) {
    if (conflicts != null) {
      conflicts.add(element);
    }
    missing -= helps(element);
    size++;
    spent += quotas.cost(element);
    for (int quota : quotas.ofElement(element)) {
      used[quota]++;
      fullMask |= full(quota) ? Quotas.bit(quota) : 0;
    }
  }

  /** Removes a member. */
  public void remove(int element) {
    if (conflicts != null) {
      conflicts.remove(element);
    }
    size--;
    spent -= quotas.cost(element);
    for (int quota : quotas.ofElement(element)) {
      used[quota]--;
      // A shared bit stays set, which costs only a closer look.
      fullMask &= used.length <= Long.SIZE ? ~Quotas.bit(quota) : -1;
    }
    missing += helps(element);
  }

  /** Whether the set is as large as it may be. */
  public boolean atSize() {
    return size >= quotas.rank();
  }

  /** Whether the budget has room for an element. */
  public boolean affords(int element) {
    return spent + quotas.cost(element) <= Quotas.BUDGET + Quotas.BUDGET_SLACK;
  }

  /** Whether a member may not be in a set with this element. */
  public boolean conflictsWith(int element) {
    return conflicts != null && conflicts.blocks(element);
  }

  /** Whether a quota has no room left. */
  public boolean full(int quota) {
    return used[quota] >= quotas.get(quota).most();
  }

  /** The members that count against a quota. */
  public int used(int quota) {
    return used[quota];
  }

  /** By how much the set falls short of its floors, all added up. */
  public int missing() {
    return missing;
  }

  /** By how much adding an element would lower {@link #missing}. */
  public int helps(int element) {
    int floors = 0;
    for (int quota : quotas.ofElement(element)) {
      floors += used[quota] < quotas.get(quota).least() ? 1 : 0;
    }
    return floors;
  }
}
