package io.medley.solvers;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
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
    Set<String> pins = new LinkedHashSet<>(options.get(OptionKeys.PIN));
    pins.removeIf(unwanted);
    Map<String, Integer> places = new HashMap<>(options.places());
    places.keySet().removeIf(unwanted);
    return options.toBuilder().set(OptionKeys.PIN, pins).set(OptionKeys.PLACES, places).build();
  }
}
