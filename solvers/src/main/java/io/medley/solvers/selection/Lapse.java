package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.catalog.Snapshot;
import java.time.Instant;

/**
 * When a set should be chosen again although no item has changed.
 *
 * @param at when time alone may change what a rule says of some item, in milliseconds since 1970
 */
@Internal
public record Lapse(long at) {
  /** That of a set which only the items decide. */
  public static final Lapse NEVER = new Lapse(ItemFunction.NEVER);

  /** That of a set which was just chosen from these items at this time. */
  public static Lapse of(Snapshot items, Options options, Instant time) {
    return new Lapse(
        options.rules().stream()
            .flatMap(rule -> rule.functions().stream())
            .filter(ItemFunction::readsTime)
            .mapToLong(function -> items.results(function, time.toEpochMilli()).nextChange())
            .min()
            .orElse(ItemFunction.NEVER));
  }

  /** Whether it is time to choose again. */
  public boolean hasCome(long now) {
    return now >= at;
  }
}
