package io.medley.embedders;

import org.jspecify.annotations.Nullable;

/**
 * What there is to read or see of one item.
 *
 * @param title empty if it has none
 * @param description empty if it has none
 * @param picture null if it has none
 */
public record Content(String title, String description, @Nullable Picture picture) {
  // Far more than a model reads. It bounds the time that one item can take.
  private static final int CHARACTERS_READ = 20_000;

  /** An item with a title and a description. */
  public static Content of(String title, String description) {
    return new Content(title, description, null);
  }

  /** A text without a title, such as a query. */
  public static Content of(String text) {
    return new Content("", text, null);
  }

  /** An item that is only a picture. */
  public static Content of(Picture picture) {
    return new Content("", "", picture);
  }

  /** The title and the description as one text, without markup, as a language model reads them. */
  public String text() {
    String head = plain(title).strip();
    String body = plain(description).strip();
    return head.isEmpty() || body.isEmpty() ? head + body : head + ". " + body;
  }

  /** The start of a text, without markup. */
  static String plain(String written) {
    String text = Markup.strip(written);
    return text.length() <= CHARACTERS_READ ? text : text.substring(0, CHARACTERS_READ);
  }
}
