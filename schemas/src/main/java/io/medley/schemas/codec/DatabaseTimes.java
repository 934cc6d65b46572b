package io.medley.schemas.codec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.medley.schemas.Internal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Pattern;

/** The times of a database that are no ordinary dates, in each form that Debezium gives them. */
@Internal
public final class DatabaseTimes {
  private static final String END = "9999-12-31T23:59:59Z";
  private static final String START = "0001-01-01T00:00:00Z";

  // Older versions of Debezium write a date's positive infinity with the wrong sign.
  private static final String END_WITH_WRONG_SIGN = "-5877611-06-21";

  private static final Pattern LONG_YEAR =
      Pattern.compile("[+-]\\d{5,}-\\d\\d-\\d\\d(T[\\d:.]+)?Z?");
  private static final Pattern EPOCH = Pattern.compile("1970-01-01(T00:00(:00(\\.0+)?)?)?Z?");

  // As a word, and as a count of days, of milliseconds and of microseconds.
  private static final Map<String, String> INFINITIES =
      Map.of(
          "infinity", END,
          "2146033979", END,
          "-2147472692", END,
          "9223372036825200000", END,
          "9223372036854775807", END,
          "-infinity", START,
          "-2147472691", START,
          "-9223372036832400000", START,
          "-9223372036854775808", START);

  private DatabaseTimes() {}

  /**
   * Text that is known to be a time, with PostgreSQL's two infinities as the last and the first
   * moment that has a four-digit year.
   */
  public static String finite(String time) {
    String infinity = INFINITIES.get(time);
    return infinity == null ? withShortYear(time) : infinity;
  }

  /** As {@link #finite}, for text that may be anything: "infinity" could be a title. */
  public static String withShortYear(String text) {
    boolean signed = text.startsWith("+") || text.startsWith("-");
    if (!signed || !LONG_YEAR.matcher(text).matches()) {
      return text;
    }
    return text.startsWith("+") || text.startsWith(END_WITH_WRONG_SIGN) ? END : START;
  }

  /**
   * Whether this is the first moment of 1970. Debezium gives that as the default of a column whose
   * real default is computed, and Connect's converters write a column's default in place of NULL.
   */
  public static boolean isEpoch(String text) {
    return text.startsWith("1970") && EPOCH.matcher(text).matches();
  }

  /** Whether this is a date or a timestamp as {@code time.precision.mode=structured} gives it. */
  public static boolean isStructured(JsonNode value) {
    return value.has("year") && value.has("month") && value.has("day") && value.has("specialValue");
  }

  /**
   * A structured time as ISO text. One that does not exist, as MySQL allows, is left as it is: that
   * matters only if its column is used.
   */
  public static JsonNode ofStructured(JsonNode time) {
    try {
      return TextNode.valueOf(isoText(time));
    } catch (DateTimeException noSuchTime) {
      return time;
    }
  }

  private static String isoText(JsonNode time) {
    if (time.hasNonNull("specialValue")) {
      return switch (time.path("specialValue").asText()) {
        case "POSITIVE_INFINITY" -> END;
        case "NEGATIVE_INFINITY" -> START;
        default -> throw new DateTimeException("an unknown special value");
      };
    }
    LocalDate date =
        LocalDate.of(
            time.path("year").asInt(), time.path("month").asInt(), time.path("day").asInt());
    if (!time.has("hour")) {
      return date.toString();
    }
    return date.atTime(
            time.path("hour").asInt(),
            time.path("minute").asInt(),
            time.path("second").asInt(),
            time.path("nanos").asInt())
        .toInstant(ZoneOffset.ofTotalSeconds(time.path("offsetSeconds").asInt()))
        .toString();
  }
}
