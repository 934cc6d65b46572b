package io.medley.solvers.constraint;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelKey;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The most items that may have each label, whatever its letter case and spaces. A key that ends in
 * {@code *} gives its limit to each label with that prefix, separately. A label's own key wins, and
 * then the longest prefix.
 */
public final class LabelLimits {
  /** No limit on any label. */
  public static final LabelLimits NONE = new LabelLimits(Map.of());

  private final Map<String, Integer> given;
  private final Map<String, Integer> byKey = new HashMap<>();
  private final Map<String, Integer> byPrefix = new HashMap<>();
  private final int[] prefixLengths;

  /** Checks and copies the limits. Of two spellings of one label, the lower limit holds. */
  public LabelLimits(Map<String, Integer> limits) {
    given = Collections.unmodifiableMap(new TreeMap<>(limits));
    given.forEach(
        (label, most) -> {
          if (label.isEmpty()) {
            throw InvalidValueException.outOfRange("limits", "a limit has an empty label");
          }
          if (most < 0) {
            throw InvalidValueException.outOfRange(
                "limits", "limit " + label + "=" + most + " is negative");
          }
          String key = LabelKey.of(label);
          byKey.merge(key, most, Math::min);
          if (key.endsWith("*")) {
            byPrefix.merge(key.substring(0, key.length() - 1), most, Math::min);
          }
        });
    prefixLengths =
        byPrefix.keySet().stream().mapToInt(String::length).distinct().sorted().toArray();
  }

  /** The limit on this label, or null when it has none. */
  public @Nullable Integer limitOf(String label) {
    return limitOn(Label.of(label));
  }

  /** As {@link #limitOf}, for a label whose key is at hand. */
  @Internal
  public @Nullable Integer limitOn(Label label) {
    String key = label.key();
    Integer limit = byKey.get(key);
    for (int i = prefixLengths.length - 1; limit == null && i >= 0; i--) {
      if (prefixLengths[i] <= key.length()) {
        limit = byPrefix.get(key.substring(0, prefixLengths[i]));
      }
    }
    return limit;
  }

  /** Whether the label's limit is 0. */
  @Internal
  public boolean bars(Label label) {
    return Objects.equals(limitOn(label), 0);
  }

  /** Whether any limit is 0. */
  @Internal
  public boolean barsAny() {
    return given.containsValue(0);
  }

  /** Whether there are no limits. */
  public boolean isEmpty() {
    return given.isEmpty();
  }

  /** The limits as given, in key order. */
  public Map<String, Integer> asMap() {
    return given;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LabelLimits that && given.equals(that.given);
  }

  @Override
  public int hashCode() {
    return given.hashCode();
  }
}
