package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an item's attributes may be, and the one Java type that stands for each kind of value. */
@Internal
public final class Attributes {
  /** The most attributes an item may have. */
  public static final int MAX_COUNT = 100;

  /** The most characters in an attribute's name. */
  public static final int MAX_NAME_LENGTH = 100;

  /** The most characters in a text. */
  public static final int MAX_TEXT_LENGTH = 2_000;

  /** The most texts in a list. */
  public static final int MAX_LIST_SIZE = 1_000;

  /** The item's own fields, which an attribute of the same name would be mistaken for. */
  public static final Set<String> RESERVED_NAMES =
      Set.of("id", "title", "labels", "score", "cost", "available", "group");

  private static final Pattern LOOKS_LIKE_A_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:[-+:.\\dZ]+)?");
  private static final DateTimeFormatter ISO_TIME =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .parseLenient()
          .optionalStart()
          .appendOffset("+HH", "Z")
          .optionalEnd()
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT);

  private Attributes() {}

  /** As {@link #typed}, for an item's own attributes. */
  static Map<String, Object> checked(Map<String, ?> attributes) {
    for (String name : attributes.keySet()) {
      if (RESERVED_NAMES.contains(name)) {
        throw refusal(
            "attributes", name, "is a field of the item itself; set that, or use another name");
      }
    }
    return typed("attributes", attributes);
  }

  /**
   * An unmodifiable copy with each value as {@link #value} gives it.
   *
   * @param field the map's name, for errors
   * @throws InvalidValueException if it is past a limit
   */
  public static Map<String, Object> typed(String field, Map<String, ?> plain) {
    if (plain.isEmpty()) {
      return Map.of();
    } else if (plain.size() > MAX_COUNT) {
      throw InvalidValueException.outOfRange(
          field, plain.size() + " " + field + " values; the most is " + MAX_COUNT);
    }
    Map<String, Object> values = new HashMap<>();
    plain.forEach((name, value) -> values.put(checkedName(field, name), value(field, name, value)));
    return Map.copyOf(values);
  }

  /** The reverse of {@link #typed}, for a record: a whole number is a Long, and a time is text. */
  public static Map<String, Object> plain(Map<String, Object> typed) {
    Map<String, Object> plain = new TreeMap<>(typed);
    plain.replaceAll((name, value) -> plainValue(value));
    return plain;
  }

  /** The same for one value. */
  public static Object plainValue(Object typed) {
    if (typed instanceof Double number && number == (double) number.longValue()) {
      return number.longValue();
    }
    return typed instanceof Instant ? typed.toString() : typed;
  }

  /**
   * The value as a Double, a Boolean, a String, an Instant or an unmodifiable list of strings. Text
   * that is an ISO 8601 date or time becomes an Instant, in UTC unless it has an offset.
   *
   * @param field the map that holds the value, and {@code name} its key there, for errors
   * @throws InvalidValueException if it is of no such kind, or too long
   */
  public static Object value(String field, String name, @Nullable Object value) {
    if (value instanceof Boolean || value instanceof Instant) {
      return value;
    } else if (value instanceof Number number) {
      if (!Double.isFinite(number.doubleValue())) {
        throw refusal(field, name, "must be a finite number");
      }
      // Through its digits a float of 19.9 stays 19.9.
      return value instanceof Float ? Double.parseDouble(value.toString()) : number.doubleValue();
    } else if (value instanceof CharSequence
        || value instanceof LocalDate
        || value instanceof OffsetDateTime) {
      String text = text(field, name, value.toString());
      Instant time = time(text);
      return time == null ? text : time;
    } else if (value instanceof Collection<?> list) {
      return texts(field, name, list);
    }
    throw refusal(field, name, "must be a number, text, a boolean, a time or a list of text");
  }

  /** The time that the text gives in ISO 8601, or null if it is any other text. */
  public static @Nullable Instant time(String text) {
    if (text.length() < 10 || text.charAt(4) != '-' || !LOOKS_LIKE_A_TIME.matcher(text).matches()) {
      return null;
    }
    try {
      return text.length() == 10
          ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()
          : ISO_TIME.parse(text.replace(' ', 'T'), OffsetDateTime::from).toInstant();
    } catch (DateTimeException notATime) {
      return null;
    }
  }

  private static String checkedName(String field, String name) {
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
      throw InvalidValueException.outOfRange(
          field,
          "a name in %s has %s characters; it needs 1 to %s"
              .formatted(field, name.length(), MAX_NAME_LENGTH));
    }
    return name;
  }

  private static List<String> texts(String field, String name, Collection<?> list) {
    if (list.size() > MAX_LIST_SIZE) {
      throw refusal(field, name, "has " + list.size() + " entries; the most is " + MAX_LIST_SIZE);
    }
    String[] texts = new String[list.size()];
    int next = 0;
    for (Object entry : list) {
      if (!(entry instanceof CharSequence)) {
        throw refusal(field, name, "is a list, and may hold only text");
      }
      texts[next++] = text(field, name, entry.toString());
    }
    return List.of(texts);
  }

  private static String text(String field, String name, String text) {
    if (text.length() > MAX_TEXT_LENGTH) {
      throw refusal(
          field, name, "has " + text.length() + " characters; the most is " + MAX_TEXT_LENGTH);
    }
    return text;
  }

  private static InvalidValueException refusal(String field, String name, String fault) {
    return InvalidValueException.outOfRange(field, field + "." + name + " " + fault);
  }
}
