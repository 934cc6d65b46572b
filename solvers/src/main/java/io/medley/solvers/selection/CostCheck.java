package io.medley.solvers.selection;

import io.medley.solvers.ConflictException;
import io.medley.solvers.Internal;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Snapshot;

/** An item without a cost is free, so a budget over such items alone would limit nothing. */
@Internal
public final class CostCheck {
  static final String NO_COSTS =
      "budget needs costs, but no item has one; give the items a cost (in a table, name its column"
          + " with --cost-column), or leave the budget out";

  private CostCheck() {}

  /**
   * Refuses a budget over items of which none has a cost.
   *
   * @throws ConflictException that says what to do
   */
  public static void require(Snapshot items, Options options) {
    if (fails(items, options)) {
      throw new ConflictException(OptionKeys.BUDGET, NO_COSTS);
    }
  }

  static boolean fails(Snapshot items, Options options) {
    return options.budget() != null && items.size() > 0 && !items.overview().anyHasCost();
  }
}
