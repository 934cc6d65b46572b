package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One spelling of a label. Labels sort by their keys, so the spellings of one stand together.
 *
 * @param key the {@link LabelKey}, by which filters and limits know it
 * @param name as it was written
 */
@Internal
public record Label(String key, String name) implements Comparable<Label> {
  public static Label of(String name) {
    return new Label(LabelKey.of(name), name);
  }

  /** The different labels among these names, each in the spelling that comes first. */
  public static List<Label> distinct(Collection<String> names) {
    Map<String, Label> byKey = new LinkedHashMap<>();
    for (String name : names) {
      Label label = of(name);
      byKey.putIfAbsent(label.key, SharedValues.of(label));
    }
    return List.copyOf(byKey.values());
  }

  @Override
  public int compareTo(Label other) {
    int order = key.compareTo(other.key);
    return order != 0 ? order : name.compareTo(other.name);
  }
}
