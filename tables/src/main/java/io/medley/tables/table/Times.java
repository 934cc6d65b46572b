package io.medley.tables.table;

import io.medley.schemas.Text;
import io.medley.schemas.codec.DatabaseTimes;
import io.medley.solvers.Internal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates, times and epoch counts as milliseconds since 1970. A time without a zone is UTC. */
@Internal
public final class Times {
  /** The order of day and month in a date such as 01/02/2030. */
  public enum DateOrder {
    DMY,
    MDY
  }

  private static final Pattern DATE =
      Pattern.compile(
          "(?<a>\\d{1,4}|[A-Z]{3,9})(?<mark>[-/. ])(?<b>\\d{1,2}|[A-Z]{3,9})[-/., ]{1,2}"
              + "(?<c>\\d{1,4})(?:(?:T|,? )(?<hour>\\d{1,2}):(?<minute>\\d\\d)"
              + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?: ?(?<half>AM|PM))?"
              + " ?(?:Z|UTC|GMT)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)?");
  private static final Pattern YEAR_LAST = Pattern.compile("\\d\\d?[-/ ]\\d\\d?[-/ ]\\d{4}.*");
  private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d\\d?:[\\d:.]+( ?[AP]M)?");
  private static final Pattern COMPACT_DATE = Pattern.compile("(19|2[01])\\d\\d[01]\\d[0-3]\\d");
  // As seconds this is the year 5138, and as milliseconds 1973.
  private static final double MOST_SECONDS = 1e11;
  private static final double FEWEST_SECONDS = MOST_SECONDS / 1000;

  /** As a spreadsheet counts days, these are the years 1982 to 2064. */
  private static final Pattern SPREADSHEET_DAY = Pattern.compile("[3-5]\\d{4}([.,]\\d+)?");

  private static final int SPREADSHEET_DAY_OF_1970 = 25_569;
  private static final long DAY_MILLIS = 86_400_000;

  private final boolean countsDays;
  private final @Nullable DateOrder order;
  private final Numbers numbers;

  /** For a column of a table, in which a day above 12 gives the order away. */
  public Times(Table table, int column, @Nullable DateOrder given, Numbers numbers) {
    this.numbers = numbers;
    order = given != null ? given : orderShownIn(table, column);
    // A database's connector counts its days from 1970.
    countsDays =
        table.isFile()
            && table.sample(column).findAny().isPresent()
            && table.sample(column).allMatch(SPREADSHEET_DAY.asMatchPredicate());
  }

  /** Whether the column holds a spreadsheet's dates that have lost their format. */
  public boolean countsDays() {
    return countsDays;
  }

  /** Whether a cell is too small for a count since 1970: a year, a spreadsheet's day, or 0. */
  public boolean isTooSmall(String cell) {
    return numbers.value(DatabaseTimes.finite(cell)) < FEWEST_SECONDS
        && !COMPACT_DATE.matcher(cell).matches();
  }

  /** Whether a cell is shaped like a date, with a time or without. */
  public static boolean looksLikeDate(String cell) {
    return DATE.matcher(tidied(cell)).matches();
  }

  /** Whether a cell may name a moment, in a form that is known or not: no word or time of day. */
  public static boolean mayBeMoment(String cell) {
    return Cells.hasDigit(DatabaseTimes.finite(cell)) && !TIME_OF_DAY.matcher(cell).matches();
  }

  public long parse(String written, String what) {
    String cell = DatabaseTimes.finite(written);
    try {
      if (cell.length() == 8 && COMPACT_DATE.matcher(cell).matches()) {
        return parse(cell.replaceFirst("(....)(..)(..)", "$1-$2-$3"), what);
      }
      double count = numbers.value(cell);
      if (countsDays && Math.abs(count) < FEWEST_SECONDS) {
        return Math.round((count - SPREADSHEET_DAY_OF_1970) * DAY_MILLIS);
      } else if (Math.abs(count) < MOST_SECONDS * 1e9) {
        return Math.round(millis(count));
      }
      Matcher date = DATE.matcher(tidied(cell));
      if (date.matches()) {
        ZoneOffset zone = ZoneOffset.of(date.group("offset") == null ? "Z" : date.group("offset"));
        return day(date, what).atTime(time(date)).toInstant(zone).toEpochMilli();
      }
    } catch (DateTimeException | NumberFormatException e) {
      throw unreadable(cell, what);
    }
    throw unreadable(cell, what);
  }

  public static UnreadableCell unreadable(String cell, String what) {
    return new UnreadableCell(
        what
            + " is "
            + Text.quoted(cell)
            + "; write a date such as 2030-01-31 or 2030-01-31T18:00Z, or the seconds since 1970");
  }

  /** Seconds, milliseconds, microseconds and nanoseconds are told apart by their size. */
  private static double millis(double count) {
    double millis = count * 1000;
    while (Math.abs(millis) >= MOST_SECONDS * 1000) {
      millis /= 1000;
    }
    return millis;
  }

  private LocalDate day(Matcher date, String what) {
    String a = date.group("a");
    String b = date.group("b");
    int c = Integer.parseInt(date.group("c"));
    if (a.length() == 4 && isDigits(a)) {
      return LocalDate.of(Integer.parseInt(a), month(b), c);
    }
    if (c < 1000) {
      throw new DateTimeException("the year needs four digits");
    }
    DateOrder chosen = order != null && isDigits(a) && isDigits(b) ? order : orderShownBy(date);
    if (chosen == null && !date.group("mark").equals(".") && month(a) != month(b)) {
      throw new IllegalArgumentException(
          what
              + " is "
              + Text.quoted(date.group())
              + ", where the day or the month may come first; give --date-order dmy or mdy");
    }
    return chosen == DateOrder.MDY
        ? LocalDate.of(c, month(a), Integer.parseInt(b))
        : LocalDate.of(c, month(b), Integer.parseInt(a));
  }

  private static @Nullable DateOrder orderShownIn(Table table, int column) {
    Set<DateOrder> shown = EnumSet.noneOf(DateOrder.class);
    table.sample(column).forEach(cell -> noteOrder(cell, shown));
    // A log in order of time may spend all of its first rows on one day.
    if (shown.isEmpty() && table.sample(column).anyMatch(YEAR_LAST.asMatchPredicate())) {
      table.scan(
          column,
          cell -> {
            noteOrder(cell, shown);
            return shown.isEmpty();
          });
    }
    return shown.size() == 1 ? shown.iterator().next() : null;
  }

  private static void noteOrder(String cell, Set<DateOrder> shown) {
    Matcher date = DATE.matcher(tidied(cell));
    DateOrder order = date.matches() ? orderShownBy(date) : null;
    if (order != null) {
      shown.add(order);
    }
  }

  private static @Nullable DateOrder orderShownBy(Matcher date) {
    String a = date.group("a");
    String b = date.group("b");
    if (!isDigits(a) || !isDigits(b)) {
      return isDigits(a) ? DateOrder.DMY : DateOrder.MDY;
    }
    if (a.length() > 2 || Math.max(Integer.parseInt(a), Integer.parseInt(b)) <= 12) {
      return null;
    }
    return Integer.parseInt(a) > 12 ? DateOrder.DMY : DateOrder.MDY;
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(text)) {
        return month.getValue();
      }
    }
    return Integer.parseInt(text);
  }

  private static LocalTime time(Matcher date) {
    if (date.group("hour") == null) {
      return LocalTime.MIDNIGHT;
    }
    int hour = Integer.parseInt(date.group("hour"));
    if (date.group("half") != null) {
      hour = hour % 12 + (date.group("half").equals("PM") ? 12 : 0);
    }
    String fraction = date.group("fraction") == null ? "" : date.group("fraction");
    return LocalTime.of(
        hour,
        Integer.parseInt(date.group("minute")),
        date.group("second") == null ? 0 : Integer.parseInt(date.group("second")),
        Integer.parseInt((fraction + "000000000").substring(0, 9)));
  }

  private static boolean isDigits(String text) {
    return Character.isDigit(text.charAt(0));
  }

  private static String tidied(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC).toUpperCase(Locale.ROOT);
  }
}
