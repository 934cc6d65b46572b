package io.medley.schemas;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people write them: {@code 250ms}, {@code 1.5s}, {@code 5m}, {@code 2h}. */
public final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|m|h|d)");
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
  private static final long[] MILLIS = {86_400_000, 3_600_000, 60_000, 1_000, 1};

  private Durations() {}

  /**
   * Reads a number and its unit, to the millisecond.
   *
   * @throws IllegalArgumentException if the text is of another form
   */
  public static Duration parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a duration such as 250ms, 1s, 5m, 2h or 1d");
    }
    BigDecimal unit = BigDecimal.valueOf(MILLIS[UNITS.indexOf(parts.group(2))]);
    return Duration.ofMillis(new BigDecimal(parts.group(1)).multiply(unit).longValue());
  }

  /** Writes the duration in the largest unit that divides it. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis == 0) {
      return "0s";
    }
    int unit = 0;
    while (millis % MILLIS[unit] != 0) {
      unit++;
    }
    return millis / MILLIS[unit] + UNITS.get(unit);
  }
}
