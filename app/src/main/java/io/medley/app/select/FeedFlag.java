package io.medley.app.select;

import io.medley.schemas.BadRecordException;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;

/** The flag of one selection option, made from its definition and its field of {@link Feed}. */
@Internal
public final class FeedFlag {
  private static final Feed DEFAULTS = Records.withDefaults(Feed.class);

  private final OptionKey<?> key;
  private final Schema.Field field;
  private final Schema.Type type;
  private final OptionSpec spec;

  FeedFlag(OptionKey<?> key) {
    this.key = key;
    field = Objects.requireNonNull(Feed.getClassSchema().getField(key.name()), key.name());
    Schema schema = field.schema();
    type = (schema.isUnion() ? schema.getTypes().get(1) : schema).getType();
    OptionSpec.Builder flag = OptionSpec.builder(nameOf(key.name())).description(help());
    if (!key.choices().isEmpty()) {
      flag.completionCandidates(key.choices());
    }
    spec =
        switch (type) {
          case BOOLEAN -> flag.type(Boolean.class).build();
          case ARRAY, MAP ->
              flag.type(List.class)
                  .auxiliaryTypes(String.class)
                  .paramLabel(key.placeholder())
                  .build();
          default -> flag.type(javaType(type)).paramLabel(key.placeholder()).build();
        };
  }

  /** The flag that sets a field of a feed, such as {@code --min-gain} or {@code --no-refine}. */
  public static String nameOf(String field) {
    // The flag gives one limit at a time.
    String name = field.equals("limits") ? "limit" : field;
    String dashed = name.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
    return (isOnByDefault(field) ? "--no-" : "--") + dashed;
  }

  OptionSpec spec() {
    return spec;
  }

  /** Sets the feed's field, if the flag was given. */
  void applyTo(Feed feed) {
    Object given = spec.getValue();
    if (given == null) {
      return;
    }
    feed.put(
        field.pos(),
        switch (type) {
          case BOOLEAN -> (Boolean) given != isOnByDefault(field.name());
          case MAP -> key.equals(OptionKeys.CONTEXT) ? values(texts(given)) : counts(texts(given));
          case ARRAY ->
              texts(given).stream().map(text -> key.holdsLabels() ? text.strip() : text).toList();
          default -> given;
        });
  }

  private String help() {
    String text = Objects.requireNonNullElse(key.help(), field.doc()).replaceFirst("\\.$", "");
    @Nullable Object standard = key.defaultValue();
    String ending =
        switch (type) {
          case ARRAY, MAP -> "; repeatable.";
          case BOOLEAN -> ".";
          default -> standard == null ? "." : " (default: " + standard + ").";
        };
    // picocli reads a description as a format string.
    return text.replace("%", "%%") + ending;
  }

  private Map<String, Integer> counts(List<String> pairs) {
    String flag = spec.longestName();
    Map<String, Integer> counts = new TreeMap<>();
    for (String pair : pairs) {
      // Split at the last '=', because a label may hold '=' and a count cannot.
      int equals = pair.lastIndexOf('=');
      String label = pair.substring(0, Math.max(equals, 0)).strip();
      String count = pair.substring(equals + 1).strip();
      if (label.isEmpty() || !count.matches("[0-9]{1,9}")) {
        throw new IllegalArgumentException(
            flag
                + (key.holdsLabels()
                    ? " takes a label and a count, such as Drama=3, not "
                    : " takes an id and a place, such as p17=1, not ")
                + Text.quoted(pair));
      }
      Integer earlier = counts.put(label, Integer.valueOf(count));
      if (earlier != null && earlier != Integer.parseInt(count)) {
        throw new IllegalArgumentException(
            flag + " gives " + Text.quoted(label) + " both " + earlier + " and " + count);
      }
    }
    return counts;
  }

  private Map<String, Object> values(List<String> pairs) {
    Map<String, Object> values = new TreeMap<>();
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2 || values.put(parts[0].strip(), valueOf(parts[1])) != null) {
        throw new IllegalArgumentException(
            spec.longestName()
                + " takes each name once, with a value, such as country=DE, not "
                + Text.quoted(pair));
      }
    }
    return values;
  }

  /** The value that the text is in JSON, or else the text itself. */
  private static Object valueOf(String text) {
    try {
      return Objects.requireNonNullElse(
          RecordJson.read("{\"context\":{\"value\":" + text + "}}", Feed.class)
              .getContext()
              .get("value"),
          text);
    } catch (BadRecordException notJson) {
      if (text.startsWith("[")) {
        throw new IllegalArgumentException(
            "--context takes a list as JSON text, such as [\"DE\",\"FR\"], not "
                + Text.quoted(text),
            notJson);
      }
      return text;
    }
  }

  private static boolean isOnByDefault(String field) {
    return DEFAULTS.get(field) instanceof Boolean on && on;
  }

  private static List<String> texts(Object given) {
    return ((List<?>) given).stream().map(String.class::cast).toList();
  }

  private static Class<?> javaType(Schema.Type type) {
    return switch (type) {
      case INT -> Integer.class;
      case LONG -> Long.class;
      case DOUBLE -> Double.class;
      case STRING -> String.class;
      default -> throw new IllegalStateException("no flag takes a value of type " + type);
    };
  }
}
