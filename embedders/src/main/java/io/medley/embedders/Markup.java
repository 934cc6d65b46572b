package io.medley.embedders;

import java.util.regex.Pattern;
import org.jsoup.Jsoup;

/** Takes HTML out of text, so that items are alike by what they say and not by how it is set. */
public final class Markup {
  private static final Pattern TAG_OR_ENTITY = Pattern.compile("<[a-zA-Z/!][^<>]*+>|&#?\\w++;");

  /** It bounds the time that one text can take. */
  private static final int CHARACTERS_READ = 200_000;

  private Markup() {}

  /** Whether the text has a tag or an entity. One without, such as "x&lt;y", is never changed. */
  public static boolean isIn(String text) {
    return (text.indexOf('<') >= 0 || text.indexOf('&') >= 0) && TAG_OR_ENTITY.matcher(text).find();
  }

  /** The text as a browser would show it. */
  public static String strip(String text) {
    return isIn(text)
        ? Jsoup.parseBodyFragment(text.substring(0, Math.min(text.length(), CHARACTERS_READ)))
            .text()
        : text;
  }
}
