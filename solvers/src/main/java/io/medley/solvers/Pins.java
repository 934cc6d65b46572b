package io.medley.solvers;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Takes pins out of options. */
@Internal
public final class Pins {
  private Pins() {}

  /** The options with these items excluded, even where they were pinned. */
  public static Options excluding(Options options, Collection<String> ids) {
    if (ids.isEmpty()) {
      return options;
    }
    return without(options, Set.copyOf(ids)::contains).toBuilder()
        .exclude(ids.toArray(String[]::new))
        .build();
  }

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
