package io.medley.app.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.files.Printable;
import io.medley.schemas.RecordJson;
import io.medley.schemas.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;

/** Writes a record as the arguments that would make it, ready to paste into a shell. */
final class ShellLine {
  private ShellLine() {}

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
    } else if (value.isObject()) {
      value.properties().stream()
          .map(entry -> entry.getKey() + "=" + entry.getValue())
          .sorted()
          .forEach(entry -> words.addAll(List.of(flag, entry)));
    } else if (value.isArray()) {
      value.forEach(element -> words.addAll(List.of(flag, element.asText())));
    } else {
      words.addAll(List.of(flag, value.asText()));
    }
  }

  private static String quoted(String word) {
    return word.matches("[\\w./=:-]+")
        ? word
        : "'" + Printable.of(word).replace("'", "'\\''") + "'";
  }
}
