package io.medley.server.published;

import org.jspecify.annotations.Nullable;

/**
 * The key of a selection.
 *
 * @param user null for a feed's shared set
 */
public record SelectionKey(String catalog, String feed, @Nullable String user) {

  /** Null if the text is not such a key. */
  public static @Nullable SelectionKey parse(String text) {
    String[] parts = text.split("/", 3);
    return parts.length < 2
        ? null
        : new SelectionKey(parts[0], parts[1], parts.length == 3 ? parts[2] : null);
  }

  /** The key of the same feed's shared set. */
  public SelectionKey shared() {
    return new SelectionKey(catalog, feed, null);
  }

  @Override
  public String toString() {
    return catalog + "/" + feed + (user == null ? "" : "/" + user);
  }
}
