package io.medley.solvers;

import io.medley.solvers.catalog.LabelKey;
import io.medley.solvers.filter.LabelFilter;

/** Refuses options that contradict each other, whatever the items are. */
final class OptionConflicts {
  private OptionConflicts() {}

  /** Throws a {@link ConflictException} for the first conflict. */
  static void check(Options options, LabelFilter labels) {
    for (String pin : options.pins()) {
      if (options.exclusions().contains(pin)) {
        throw new ConflictException(
            OptionKeys.PIN, "item '" + pin + "' is both pinned and excluded");
      }
    }
    for (String label : options.get(OptionKeys.WITHOUT)) {
      if (labels.require().containsKey(LabelKey.of(label))) {
        throw new ConflictException(
            OptionKeys.WITHOUT, "without " + label + " conflicts with require " + label);
      }
    }
    int pins = options.pins().size();
    if (pins > options.size()) {
      throw new ConflictException(
          OptionKeys.PIN, pins + " pins do not fit in size " + options.size());
    }
    options.atLeast().forEach((label, fewest) -> checkFloor(options, label, fewest));
  }

  private static void checkFloor(Options options, String label, int fewest) {
    String control = "at-least " + label + "=" + fewest;
    Integer limit = options.limits().limitOf(label);
    if (limit != null && fewest > limit) {
      throw new ConflictException(
          OptionKeys.AT_LEAST, control + " conflicts with limit " + label + "=" + limit);
    }
    if (fewest > options.size()) {
      throw new ConflictException(
          OptionKeys.AT_LEAST, control + " conflicts with size " + options.size());
    }
  }
}
