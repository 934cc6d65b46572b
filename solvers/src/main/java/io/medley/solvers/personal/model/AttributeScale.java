package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How one attribute of the items is read as a signal.
 *
 * @param quantiles of a number, time or boolean, among the items with feedback; none for a text
 */
@Internal
public record AttributeScale(String name, double[] quantiles) {
  /** So many attributes become signals: those that the most items have. */
  public static final int MOST = 6;

  private static final int SAMPLE = 4_000;
  private static final int QUANTILES = 64;

  /** A float holds whole numbers of so many bits. */
  private static final int HASH_MASK = (1 << 23) - 1;

  /** The scales of the attributes that tell these items apart, and also make some alike. */
  public static List<AttributeScale> of(List<String> ids, Snapshot catalog) {
    Map<String, List<Object>> values = new TreeMap<>();
    for (int i = 0; i < ids.size(); i += 1 + ids.size() / SAMPLE) {
      CatalogItem item = catalog.get(ids.get(i));
      if (item != null) {
        item.attributes()
            .forEach(
                (name, value) -> values.computeIfAbsent(name, n -> new ArrayList<>()).add(value));
      }
    }
    return values.entrySet().stream()
        .sorted(Comparator.comparingInt(attribute -> -attribute.getValue().size()))
        .flatMap(attribute -> scale(attribute.getKey(), attribute.getValue()).stream())
        .limit(MOST)
        .toList();
  }

  public boolean isText() {
    return quantiles.length == 0;
  }

  /** For a text, a hash above 0, or 0 for none. For any other, its rank from -½ to ½, or 0. */
  public double read(Map<String, Object> attributes) {
    Object value = attributes.get(name);
    if (isText()) {
      return value instanceof String text ? 1 + (text.hashCode() & HASH_MASK) : 0;
    }
    double number = number(value);
    double lead = 0;
    for (double quantile : quantiles) {
      lead += number > quantile ? 1 : number < quantile ? -1 : 0;
    }
    return lead / (2 * quantiles.length);
  }

  private static Optional<AttributeScale> scale(String name, List<Object> values) {
    double[] numbers =
        values.stream()
            .mapToDouble(AttributeScale::number)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (numbers.length > values.size() / 2) {
      double[] quantiles = new double[QUANTILES];
      Arrays.setAll(quantiles, i -> numbers[(int) ((i + 0.5) / QUANTILES * numbers.length)]);
      return numbers[0] < numbers[numbers.length - 1]
          ? Optional.of(new AttributeScale(name, quantiles))
          : Optional.empty();
    }
    long texts = values.stream().filter(String.class::isInstance).distinct().count();
    return texts > 1 && texts <= values.size() / 2
        ? Optional.of(new AttributeScale(name, new double[0]))
        : Optional.empty();
  }

  private static double number(@Nullable Object value) {
    if (value instanceof Instant time) {
      return (double) time.getEpochSecond();
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return value instanceof Double number ? number : Double.NaN;
  }
}
