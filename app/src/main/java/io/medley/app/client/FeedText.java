package io.medley.app.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.files.Printable;
import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
import io.medley.schemas.RecordJson;
import java.util.ArrayList;
import java.util.List;

/** A feed as the options of {@code feed set} that would make it, ready to paste into a shell. */
public final class FeedText {
  private static final JsonNode DEFAULTS = RecordJson.toTree(Feed.newBuilder().build());

  private FeedText() {}

  /** The key, the size, and each other option that is not at its default. */
  public static String line(String key, Feed feed) {
    List<String> words = new ArrayList<>(List.of(key));
    for (var field : RecordJson.toTree(feed).properties()) {
      String name = field.getKey();
      if (name.equals("size") || !field.getValue().equals(DEFAULTS.get(name))) {
        add(name, field.getValue(), words);
      }
    }
    return String.join(" ", words.stream().map(FeedText::quoted).toList());
  }

  private static void add(String field, JsonNode value, List<String> words) {
    String option = FeedFlag.nameOf(field);
    if (value.isBoolean()) {
      words.add(option);
    } else if (value.isObject()) {
      value.properties().stream()
          .map(entry -> entry.getKey() + "=" + entry.getValue())
          .sorted()
          .forEach(entry -> words.addAll(List.of(option, entry)));
    } else if (value.isArray()) {
      value.forEach(element -> words.addAll(List.of(option, element.asText())));
    } else {
      words.addAll(List.of(option, value.asText()));
    }
  }

  private static String quoted(String word) {
    return word.matches("[\\w./=:-]+")
        ? word
        : "'" + Printable.of(word).replace("'", "'\\''") + "'";
  }
}
