package io.medley.tables.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a row whose format has types. A number or a list of numbers is used as it is, and a
 * value becomes text only when its text is asked for.
 */
@Internal
public final class TypedCells extends AbstractList<String> {
  private final @Nullable Object[] values;

  /** Takes over these values: null, texts, numbers, booleans, bytes, and lists and maps of them. */
  public TypedCells(@Nullable Object[] values) {
    this.values = values;
  }

  @Override
  public String get(int column) {
    Object value = values[column];
    return value == null ? "" : Cells.trimmed(text(value));
  }

  @Override
  public int size() {
    return values.length;
  }

  double number(int column) {
    return values[column] instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  float @Nullable [] vector(int column) {
    if (!(values[column] instanceof List<?> list)) {
      return null;
    }
    float[] vector = new float[list.size()];
    for (int i = 0; i < vector.length; i++) {
      if (!(list.get(i) instanceof Number number) || !VectorCells.fits(number.doubleValue())) {
        return null;
      }
      vector[i] = number.floatValue();
    }
    return vector;
  }

  private static String text(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(TypedCells::json).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(field -> json(String.valueOf(field.getKey())) + ": " + json(field.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof byte[] bytes) {
      String text = new String(bytes, UTF_8);
      return text.indexOf(0xFFFD) < 0 ? text : HexFormat.of().formatHex(bytes);
    }
    if (value instanceof Double || value instanceof Float) {
      // An id that was saved as a float must not turn into 1.0E7.
      double number = ((Number) value).doubleValue();
      return number == Math.rint(number) && Math.abs(number) < 1e18
          ? (long) number + ".0"
          : value.toString();
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }

  private static String json(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    boolean quoted = value instanceof String || value instanceof byte[];
    return quoted ? ListCells.quoted(text(value)) : text(value);
  }
}
