package io.medley.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The built-in objectives. */
public enum ObjectiveKind {
  /** Relevance against the similarity inside the set. */
  BALANCED,
  /** Similarity to the whole catalogue, less the similarity inside the set. */
  GRAPH_CUT,
  /** How near each item of the catalogue is to its nearest member. */
  FACILITY_LOCATION,
  /** Relevance against the volume that the set spans. */
  LOG_DET,
  /** Relevance against the cover of labels; it needs no vectors. */
  LABEL_COVERAGE;

  /** The objective with this name, such as {@code graph-cut}. */
  public static ObjectiveKind named(String name) {
    int index = names().indexOf(name);
    if (index < 0) {
      throw InvalidValueException.unknownName(
          "objective", name, "one of " + String.join(", ", names()));
    }
    return values()[index];
  }

  /** Every name, the default first. */
  public static List<String> names() {
    return Arrays.stream(values()).map(ObjectiveKind::toString).toList();
  }

  /** The name that {@link #named} takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
