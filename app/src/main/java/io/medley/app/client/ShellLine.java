package io.medley.app.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.tables.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;

/** Writes a record as the arguments that would make it, ready to paste into a shell. */
public final class ShellLine {
  private ShellLine() {}

  /** The key, the size, and each other option of {@code feed set} that is not at its default. */
  public static String ofFeed(String key, Feed feed) {
    return of(key, feed, FeedFlag::nameOf, Set.of("size"));
  }

  /** A line for each option that differs, such as {@code --size: 10 -> 6}. */
  static List<String> changes(Feed before, Feed after) {
    return changes(before, after, FeedFlag::nameOf);
  }

  /** The same for any record, given the flag that sets each of its fields. */
  static <T extends SpecificRecord> List<String> changes(
      T before, T after, UnaryOperator<String> flagOf) {
    JsonNode earlier = RecordJson.toTree(before);
    JsonNode defaults = RecordJson.toTree(Records.withDefaults(after.getClass()));
    List<String> lines = new ArrayList<>();
    for (var field : RecordJson.toTree(after).properties()) {
      JsonNode standard = defaults.path(field.getKey());
      String was = valueText(earlier.path(field.getKey()), standard);
      String is = valueText(field.getValue(), standard);
      if (!was.equals(is)) {
        lines.add(flagOf.apply(field.getKey()) + ": " + was + " -> " + is);
      }
    }
    return lines;
  }

  /**
   * The name, and an option for each field that is not at its default.
   *
   * @param flagOf gives the flag that sets a field
   * @param alwaysShown fields to write even at their defaults
   */
  static String of(
      String name, SpecificRecord record, UnaryOperator<String> flagOf, Set<String> alwaysShown) {
    JsonNode defaults = RecordJson.toTree(Records.withDefaults(record.getClass()));
    List<String> words = new ArrayList<>(List.of(name));
    for (var field : RecordJson.toTree(record).properties()) {
      if (alwaysShown.contains(field.getKey())
          || !field.getValue().equals(defaults.get(field.getKey()))) {
        add(flagOf.apply(field.getKey()), field.getValue(), words);
      }
    }
    return String.join(" ", words.stream().map(ShellLine::quoted).toList());
  }

  private static void add(String flag, JsonNode value, List<String> words) {
    if (value.isBoolean()) {
      words.add(flag);
    } else {
      arguments(value).forEach(argument -> words.addAll(List.of(flag, argument)));
    }
  }

  private static String valueText(JsonNode value, JsonNode standard) {
    if (value.isBoolean()) {
      return value.equals(standard) ? "off" : "on";
    }
    List<String> words = arguments(value).stream().map(ShellLine::quoted).toList();
    return words.isEmpty() ? "(none)" : String.join(" ", words);
  }

  /** What follows each use of the flag that gives this value. */
  private static List<String> arguments(JsonNode value) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(entry -> entry.getKey() + "=" + entry.getValue())
          .sorted()
          .toList();
    } else if (value.isArray()) {
      return value.valueStream().map(JsonNode::asText).toList();
    }
    return value.isNull() ? List.of() : List.of(value.asText());
  }

  private static String quoted(String word) {
    return word.matches("[\\w./=:-]+")
        ? word
        : "'" + Printable.of(word).replace("'", "'\\''") + "'";
  }
}
