package io.medley.solvers;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Takes pins out of options. */
@Internal
public final class Pins {
  private Pins() {}

  /** The options without the pins that match. */
  public static Options without(Options options, Predicate<String> unwanted) {
    if (options.pins().stream().noneMatch(unwanted)) {
      return options;
    }
    Set<String> rest = new LinkedHashSet<>(options.pins());
    return rest.removeIf(unwanted)
        ? options.toBuilder().set(OptionKeys.PIN, rest).build()
        : options;
  }
}
