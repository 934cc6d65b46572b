package io.medley.tables.columns;

import io.medley.solvers.Internal;
import java.net.URL;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names that columns are known by, as keys, the likeliest first. */
@Internal
public final class ColumnNames {
  static final List<String> ITEM =
      words(
          "itemid movieid filmid productid articleid bookid trackid songid videoid imageid docid"
              + " sku asin isbn iid item movie film product");
  static final List<String> ID =
      Stream.of(words("id uuid"), ITEM, words("key")).flatMap(List::stream).toList();
  static final List<String> TITLE =
      words("title name movietitle filmtitle itemname itemtitle productname headline");

  /** Those names of ids that may as well head a column of titles, which can repeat. */
  static final List<String> ID_OR_NAME = words("item movie film product");

  /** Weaker names of ids, for a table in which no name ends in "id". */
  static final List<String> CODE = words("stockcode productcode itemcode itemnumber indexlevel0");

  /** Weaker names of titles, which never stand in for a missing id. */
  static final List<String> OTHER_TITLE =
      words("booktitle producttitle primarytitle trackname songname gamename prodname");

  static final List<String> LABELS =
      words(
          "genres genre labels label categories category class tags tag topics topic listedin"
              + " categoryname productcategory maincategory");
  static final List<String> VECTOR = words("features vector embedding embeddings emb vec factors");
  static final List<String> SCORE = words("score relevance");
  static final List<String> COST = words("cost");
  static final List<String> URL = words("url link");
  static final List<String> EXPIRY = words("expiresat expires expiry expirydate expiration");
  static final List<String> TEXT =
      words(
          "description overview summary synopsis plot abstract productdescription text body content");

  /** Shopify's name for a product, which all rows of its variants share. */
  static final List<String> HANDLE = words("handle urlhandle");

  /** What a product's variants are chosen by. */
  static final Pattern OPTION = Pattern.compile("size|colou?r|option\\d*value");

  /** What shows that a table has rows for variants. */
  static final Pattern VARIANT = Pattern.compile(OPTION + "|sku|variant.*");

  private static final Set<String> FAMILIAR =
      Stream.of(
              ID,
              TITLE,
              LABELS,
              VECTOR,
              SCORE,
              COST,
              URL,
              EXPIRY,
              FeedbackNames.USER,
              FeedbackNames.RATING,
              FeedbackNames.TIME)
          .flatMap(List::stream)
          .collect(Collectors.toSet());
  // A unit in brackets, as in "cost (USD)", but not an index, as in "f[0]".
  private static final Pattern NOISE =
      Pattern.compile("(?<=.)[(\\[][^()\\[\\]0-9]{0,20}[)\\]]$|[^\\p{L}\\p{N}]");

  // RecBole writes each column's type after its name.
  private static final Pattern TYPE = Pattern.compile(":(token|float)(_seq)?$");

  private static final Pattern ID_NAME = Pattern.compile(".*([\\W_](?i:id)|\\p{Ll}I[dD])");

  private ColumnNames() {}

  /** A name without its letter case, spaces, punctuation and unit. */
  public static String key(String name) {
    String plain =
        Normalizer.normalize(untyped(name), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return NOISE.matcher(plain).replaceAll("");
  }

  public static boolean isFamiliar(String key) {
    return FAMILIAR.contains(key);
  }

  /** A name without a type after it, as {@code item_id} for {@code item_id:token}. */
  static String untyped(String name) {
    return name.indexOf(':') < 0 ? name : TYPE.matcher(name).replaceFirst("");
  }

  /** Whether a name is like {@code show_id} or {@code artistID}. */
  static boolean endsInId(String name) {
    return ID_NAME.matcher(untyped(name)).matches();
  }

  static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
