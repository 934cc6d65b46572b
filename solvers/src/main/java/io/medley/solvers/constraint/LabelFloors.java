package io.medley.solvers.constraint;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fewest items that must have each label, whatever its letter case and spaces. */
@Internal
public final class LabelFloors {
  private final List<Label> labels;
  private final Map<String, Integer> byKey = new HashMap<>();

  /** Of two spellings of one label, the higher floor holds. */
  public LabelFloors(Map<String, Integer> floors) {
    labels = Label.distinct(floors.keySet());
    floors.forEach((label, fewest) -> byKey.merge(LabelKey.of(label), fewest, Math::max));
  }

  /** The labels that have a floor. */
  public List<Label> labels() {
    return labels;
  }

  /** The floor of this label, or null when it has none. */
  public @Nullable Integer floorOf(Label label) {
    return byKey.get(label.key());
  }
}
