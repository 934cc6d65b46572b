package io.medley.tables.columns;

import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Times;
import io.medley.tables.table.UnreadableCell;
import java.util.Arrays;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a column of attributes holds, as its name and its first cells show. */
enum AttributeType {
  BOOLEAN("yes or no"),
  NUMBER("number"),
  TIME("time"),
  TEXT("text"),
  LIST("list of text"),
  /** The column called attributes, with a JSON object of them in each cell. */
  OBJECT("each member"),
  /** The first cells are empty, so each later one has the type that it looks like. */
  UNSEEN("empty at first");

  private static final Map<String, Boolean> TRUTHS =
      Map.of(
          "true", true, "yes", true, "t", true, "y", true, "false", false, "no", false, "f", false,
          "n", false);

  /** Each of these names a list, even while no cell has a second member. */
  private static final Pattern LIST_NAME =
      Pattern.compile(
          "(.*_)?(countries|regions|markets|territories|languages|sizes|colou?rs|tags|genres|categories|keywords|actors|authors|cast)");

  private static final Pattern CODE_NAME =
      Pattern.compile(
          "(.*_)?(sku|isbn\\d*|ean|gtin|upc|mpn|barcode|zip|zip_?code|post(al)?_?code|phone)");
  private static final Pattern TIME_NAME =
      Pattern.compile(
          "(.*_)?(date|at|time|timestamp|created|updated|modified|published|released)|date_.*");
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");
  private static final Pattern WITH_CURRENCY =
      Pattern.compile("([A-Z]{3}) ?(.*\\d)|(.*\\d) ?([A-Z]{3})");
  private static final Set<String> CURRENCIES =
      Currency.getAvailableCurrencies().stream()
          .map(Currency::getCurrencyCode)
          .collect(Collectors.toSet());

  /** How a spreadsheet shows a date, as in 25-Sep-21. */
  private static final Pattern SHORT_YEAR = Pattern.compile("(\\d\\d?-\\p{L}{3}-)(\\d\\d)");

  private static final int LONGEST_MEMBER = 40;

  final String shown;

  AttributeType(String shown) {
    this.shown = shown;
  }

  /**
   * The type of a column.
   *
   * @param name in lower case, with underscores between its words
   * @param cells its first ones that have a value
   */
  static AttributeType of(String name, List<String> cells, Supplier<Times> times) {
    List<String> known = cells.stream().filter(cell -> !isUnknown(cell)).toList();
    if (known.isEmpty()) {
      return cells.isEmpty() ? UNSEEN : TEXT;
    } else if (name.equals("attributes") && nearlyAll(known, cell -> cell.startsWith("{"))) {
      return OBJECT;
    } else if (nearlyAll(known, cell -> truth(cell) != null)
        && !known.stream().allMatch("f"::equalsIgnoreCase)) {
      return BOOLEAN;
    } else if (LIST_NAME.matcher(name).matches()
        && !nearlyAll(known, cell -> cell.chars().allMatch(Character::isDigit))) {
      return LIST;
    } else if (nearlyAll(known, cell -> Numbers.isNumber(withoutCurrency(cell)))) {
      if (CODE_NAME.matcher(name).matches() || known.stream().anyMatch(AttributeType::isCode)) {
        return TEXT;
      }
      Times clock = TIME_NAME.matcher(name).matches() ? times.get() : null;
      // A number under a name such as run_time may be any length of time.
      if (clock != null && clock.countsDays() && !name.endsWith("time")) {
        return TIME;
      }
      return clock != null && 2 * known.stream().filter(clock::isTooSmall).count() < known.size()
          ? TIME
          : NUMBER;
    } else if (nearlyAll(known, cell -> Times.looksLikeDate(withWholeYear(cell)))) {
      Times clock = times.get();
      return nearlyAll(known, cell -> isTime(cell, clock)) ? TIME : TEXT;
    }
    return nearlyAll(known, LabelReader::isList) || holdsSeparatedLists(name, known) ? LIST : TEXT;
  }

  /** Whether a cell has no value, in a column of this type. */
  boolean isEmpty(String cell) {
    return (this == TEXT || this == LIST) ? Cells.isAbsent(cell) : isUnknown(cell);
  }

  static @Nullable Boolean truth(String cell) {
    return cell.length() > 5 ? null : TRUTHS.get(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether digits would lose something as a number, as 007 would. */
  static boolean isCode(String cell) {
    return (cell.charAt(0) == '0' || cell.length() > 15) && CODE.matcher(cell).matches();
  }

  /** An amount such as 19.99 USD, without its currency. */
  static String withoutCurrency(String cell) {
    if (!Character.isLetter(cell.charAt(0))
        && !Character.isLetter(cell.charAt(cell.length() - 1))) {
      return cell;
    }
    Matcher amount = WITH_CURRENCY.matcher(cell);
    if (!amount.matches()) {
      return cell;
    }
    boolean leads = amount.group(1) != null;
    return CURRENCIES.contains(amount.group(leads ? 1 : 4)) ? amount.group(leads ? 2 : 3) : cell;
  }

  /** A date with a year of two digits is taken to be from 1950 to 2049. */
  static String withWholeYear(String cell) {
    Matcher date = SHORT_YEAR.matcher(cell);
    return date.matches()
        ? date.group(1) + (date.group(2).charAt(0) < '5' ? "20" : "19") + date.group(2)
        : cell;
  }

  private static boolean isUnknown(String cell) {
    return Cells.isUnknown(cell) || cell.equals("-");
  }

  /** A date whose order of day and month is open is a time too, and its reader says what to do. */
  private static boolean isTime(String cell, Times times) {
    try {
      times.parse(withWholeYear(cell), "");
      return true;
    } catch (IllegalArgumentException refused) {
      return !(refused instanceof UnreadableCell);
    }
  }

  /** Bars make a list. Commas and semicolons do under a plural name, or if the parts come alone. */
  private static boolean holdsSeparatedLists(String name, List<String> cells) {
    String separator = LabelReader.separatorOf(cells, null);
    if (separator == null) {
      return false;
    }
    List<String> parts =
        cells.stream()
            .filter(cell -> cell.contains(separator))
            .flatMap(cell -> Arrays.stream(cell.split(Pattern.quote(separator), -1)))
            .map(String::strip)
            .toList();
    if (!nearlyAll(parts, part -> part.length() <= LONGEST_MEMBER)) {
      return false;
    }
    Set<String> whole = new HashSet<>(cells);
    return separator.equals("|")
        || name.matches(".*[^su]s")
        || 2 * parts.stream().filter(whole::contains).count() >= parts.size();
  }

  /** One cell in ten may be a slip, and so may one among a few. */
  private static boolean nearlyAll(List<String> cells, Predicate<String> test) {
    int slips = cells.size() < 3 ? 0 : Math.max(1, cells.size() / 10);
    return cells.stream().filter(test.negate()).limit(slips + 1L).count() <= slips;
  }
}
