package io.medley.solvers.outcome;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.Label;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads an item as a sparse vector of <em>traits</em>: its labels, the words of its attributes, and
 * how high its numbers and times are.
 *
 * @param scales by the name of a numeric attribute
 */
record Traits(Map<String, Scale> scales) {
  static final Traits NONE = new Traits(Map.of());

  private static final int SAMPLE = 2_000;

  /** The median of an attribute, and the width of the middle half of its values. */
  record Scale(double median, double width) {}

  /** How much all labels, all words and all numbers are expected to sway a logarithm of a rate. */
  record Variances(double labels, double words, double numbers) {}

  /** Hears one trait, by a lasting hash. */
  interface Reader {
    void read(int trait, double value);
  }

  /** With the scales that these items' attributes have. */
  static Traits of(List<Entry> items) {
    Map<String, List<Double>> values = new HashMap<>();
    for (int i = 0; i < items.size(); i += 1 + items.size() / SAMPLE) {
      items
          .get(i)
          .attributes()
          .forEach(
              (name, value) -> {
                if (!Double.isNaN(number(value))) {
                  values.computeIfAbsent(name, unused -> new ArrayList<>()).add(number(value));
                }
              });
    }
    Map<String, Scale> scales = new TreeMap<>();
    values.forEach(
        (name, all) -> {
          all.sort(null);
          double width = all.get(3 * all.size() / 4) - all.get(all.size() / 4);
          if (width > 0 && Double.isFinite(width)) {
            scales.put(name, new Scale(all.get(all.size() / 2), width));
          }
        });
    return new Traits(scales);
  }

  /** Hands over the item's traits, so scaled that each one's weight has a variance of 1. */
  void forEach(Entry item, Variances variances, Reader reader) {
    List<Label> labels = item.labels().distinct();
    for (Label label : labels) {
      reader.read(label.key().hashCode(), Math.sqrt(variances.labels() / labels.size()));
    }
    int words = 0;
    for (Object value : item.attributes().values()) {
      words += words(value).size();
    }
    for (Map.Entry<String, Object> attribute : item.attributes().entrySet()) {
      int name = Integer.reverse(attribute.getKey().hashCode());
      Scale scale = scales.get(attribute.getKey());
      double number = number(attribute.getValue());
      if (scale != null && !Double.isNaN(number)) {
        // From -2 to 2, so that a heavy tail does not count for more than the rest.
        double lead = (number - scale.median()) / scale.width();
        double height = Math.copySign(2 - 2 / (1 + 1.5 * Math.abs(lead)), lead);
        reader.read(name, height * Math.sqrt(variances.numbers() / scales.size()));
      }
      for (Object word : words(attribute.getValue())) {
        reader.read(name + word.hashCode(), Math.sqrt(variances.words() / words));
      }
    }
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(scales.size());
    for (Map.Entry<String, Scale> scale : scales.entrySet()) {
      out.writeUTF(scale.getKey());
      out.writeDouble(scale.getValue().median());
      out.writeDouble(scale.getValue().width());
    }
  }

  static Traits read(DataInputStream in) throws IOException {
    Map<String, Scale> scales = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      scales.put(in.readUTF(), new Scale(in.readDouble(), in.readDouble()));
    }
    return new Traits(scales);
  }

  private static List<?> words(Object value) {
    return value instanceof List<?> list
        ? list
        : value instanceof String || value instanceof Boolean ? List.of(value) : List.of();
  }

  private static double number(Object value) {
    return value instanceof Instant time
        ? (double) time.getEpochSecond()
        : value instanceof Double number ? number : Double.NaN;
  }
}
