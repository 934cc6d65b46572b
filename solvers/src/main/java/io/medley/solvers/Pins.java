package io.medley.solvers;

import java.util.function.Predicate;

/** Takes pins away, which the public setters cannot. */
@Internal
public final class Pins {
  private Pins() {}

  /** The options without the pins that match. */
  public static Options without(Options options, Predicate<String> unwanted) {
    if (options.pins().stream().noneMatch(unwanted)) {
      return options;
    }
    OptionSetters<?> rest = options.toBuilder();
    rest.pins.removeIf(unwanted);
    return new Options(rest);
  }
}
