package io.medley.tables.columns;

import io.medley.solvers.catalog.Attributes;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives each column of one table a name of its own that a rule can write after "item.". */
final class AttributeNames {
  private static final Set<String> KEYWORDS = Set.of("in", "true", "false", "null");
  private static final Pattern USABLE = Pattern.compile("[a-z][A-Za-z0-9_]*");
  private static final Pattern UNIT = Pattern.compile("(?<=\\S)\\s*[(\\[][^()\\[\\]]*[)\\]]$");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+");
  private static final Pattern ACCENTS = Pattern.compile("(?<=\\p{IsLatin})\\p{M}+");
  private static final int ROOM_FOR_A_NUMBER = 6;

  private final Set<String> given = new HashSet<>();

  /** A heading in lower case with underscores: "Regular price (EUR)" is regular_price. */
  static String words(String heading) {
    String bare = UNIT.matcher(ColumnNames.untyped(heading)).replaceFirst("");
    String plain = ACCENTS.matcher(Normalizer.normalize(bare, Normalizer.Form.NFKD)).replaceAll("");
    String joined =
        BETWEEN_WORDS.matcher(Normalizer.normalize(plain, Normalizer.Form.NFC)).replaceAll("_");
    return joined.replaceAll("^_|_$", "").toLowerCase(Locale.ROOT);
  }

  /**
   * The name, with an underscore after it if the item's own field or the rules' language has it.
   */
  static String unreserved(String name) {
    return Attributes.RESERVED_NAMES.contains(name) || KEYWORDS.contains(name) ? name + "_" : name;
  }

  /** A heading such as releaseYear stays as it is, and any other becomes its {@link #words}. */
  String next(String heading) {
    String name = USABLE.matcher(heading).matches() ? heading : words(heading);
    name =
        name.substring(0, Math.min(name.length(), Attributes.MAX_NAME_LENGTH - ROOM_FOR_A_NUMBER));
    name = unreserved(name.isEmpty() || Character.isDigit(name.charAt(0)) ? "_" + name : name);
    String own = name;
    for (int number = 2; !given.add(own); number++) {
      own = name + "_" + number;
    }
    return own;
  }
}
