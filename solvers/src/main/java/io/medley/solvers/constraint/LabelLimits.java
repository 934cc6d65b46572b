package io.medley.solvers.constraint;

import io.medley.solvers.InvalidValueException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The most items that may have each label. A key that ends in {@code *} gives its limit to each
 * label with that prefix, separately. A label's own key wins, and then the longest prefix.
 */
public final class LabelLimits {
  private final Map<String, Integer> byKey;
  private final Map<String, Integer> byPrefix = new HashMap<>();
  private final int[] prefixLengths;

  /** Checks and copies the limits. */
  public LabelLimits(Map<String, Integer> limits) {
    byKey = new HashMap<>(limits);
    byKey.forEach(
        (key, most) -> {
          if (key.isEmpty()) {
            throw InvalidValueException.outOfRange("limits", "a limit has an empty label");
          }
          if (most < 0) {
            throw InvalidValueException.outOfRange(
                "limits", "limit " + key + "=" + most + " is negative");
          }
          if (key.endsWith("*")) {
            byPrefix.put(key.substring(0, key.length() - 1), most);
          }
        });
    prefixLengths =
        byPrefix.keySet().stream().mapToInt(String::length).distinct().sorted().toArray();
  }

  /** The limit on this label, or null when it has none. */
  public @Nullable Integer limitOf(String label) {
    Integer limit = byKey.get(label);
    for (int i = prefixLengths.length - 1; limit == null && i >= 0; i--) {
      if (prefixLengths[i] <= label.length()) {
        limit = byPrefix.get(label.substring(0, prefixLengths[i]));
      }
    }
    return limit;
  }

  /** Whether there are no limits. */
  public boolean isEmpty() {
    return byKey.isEmpty();
  }

  /** The limits as given, in key order. */
  public Map<String, Integer> asMap() {
    return Collections.unmodifiableMap(new TreeMap<>(byKey));
  }
}
