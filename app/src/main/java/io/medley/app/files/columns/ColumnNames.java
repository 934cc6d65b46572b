package io.medley.app.files.columns;

import io.medley.solvers.Internal;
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
  static final List<String> LABELS =
      words("genres genre labels label categories category class tags tag topics topic");
  static final List<String> VECTOR = words("features vector embedding embeddings emb vec factors");
  static final List<String> SCORE = words("score relevance");
  static final List<String> COST = words("cost");
  static final List<String> URL = words("url link");
  static final List<String> EXPIRY = words("expiresat expires expiry expirydate expiration");
  static final List<String> USER =
      words("userid user uid username customerid customer visitorid viewerid reviewerid");
  static final List<String> RATING = words("rating ratings stars value score");
  static final List<String> KIND = words("kind");
  static final List<String> TIME = words("timestamp time datetime date ts createdat ratedat");

  private static final Set<String> FAMILIAR =
      Stream.of(ID, TITLE, LABELS, VECTOR, SCORE, COST, URL, EXPIRY, USER, RATING, TIME)
          .flatMap(List::stream)
          .collect(Collectors.toSet());
  // A unit in brackets, as in "cost (USD)", but not an index, as in "f[0]".
  private static final Pattern NOISE =
      Pattern.compile("(?<=.)[(\\[][^()\\[\\]0-9]{0,20}[)\\]]$|[^\\p{L}\\p{N}]");

  private ColumnNames() {}

  /** A name without its letter case, spaces, punctuation and unit. */
  public static String key(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return NOISE.matcher(plain).replaceAll("");
  }

  public static boolean isFamiliar(String key) {
    return FAMILIAR.contains(key);
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
