package io.medley.solvers.catalog;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets items share the names and values that they have in common, which would otherwise be most of
 * their memory. It remembers one value for each hash, so it never grows. Threads may race: the
 * values are immutable, and a lost one is only stored twice.
 */
final class SharedValues {
  private static final @Nullable Object[] RECENT = new Object[1 << 13];

  private SharedValues() {}

  /** An equal value. */
  @SuppressWarnings("unchecked")
  static <T> T of(T value) {
    int place = (value.hashCode() * 0x9e3779b1) >>> Integer.numberOfLeadingZeros(RECENT.length - 1);
    Object known = RECENT[place];
    if (known != null && known.equals(value)) {
      return (T) known;
    }
    RECENT[place] = value;
    return value;
  }

  /** An equal map. */
  static Map<String, Object> inMap(Map<String, Object> attributes) {
    if (attributes.isEmpty()) {
      return attributes;
    }
    Map<String, Object> shared = new HashMap<>();
    attributes.forEach((name, value) -> shared.put(of(name), of(value)));
    return Map.copyOf(shared);
  }
}
