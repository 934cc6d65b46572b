package io.medley.schemas.codec;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.avro.Schema;

/** The fields that hold milliseconds since 1970, and the text that may stand for those. */
final class Times {
  private static final Set<String> FIELDS = Set.of("expiresAt", "timestamp");

  private Times() {}

  static boolean isTime(Schema.Field field) {
    return FIELDS.contains(field.name());
  }

  /**
   * An ISO 8601 time with its offset, or the start of a date, which is in UTC unless it has one.
   */
  static OptionalLong parse(String written) {
    String text = DatabaseTimes.finite(written);
    try {
      if (text.indexOf('T') >= 0) {
        return OptionalLong.of(OffsetDateTime.parse(text).toInstant().toEpochMilli());
      }
      TemporalAccessor date = DateTimeFormatter.ISO_DATE.parse(text);
      ZoneOffset zone =
          date.isSupported(ChronoField.OFFSET_SECONDS) ? ZoneOffset.from(date) : ZoneOffset.UTC;
      return OptionalLong.of(LocalDate.from(date).atStartOfDay(zone).toInstant().toEpochMilli());
    } catch (DateTimeException | ArithmeticException notATime) {
      return OptionalLong.empty();
    }
  }
}
