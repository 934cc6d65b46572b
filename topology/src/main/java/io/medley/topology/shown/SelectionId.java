package io.medley.topology.shown;

import io.medley.schemas.Selection;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the id of a selection says of it. With that in the id, an impression finds its feed and its
 * variant, and no answer needs to be stored.
 *
 * @param variant empty for none
 */
@Internal
public record SelectionId(String feed, String variant) {
  private static final int HASH_DIGITS = 16;
  private static final Pattern FORM =
      Pattern.compile("([^/]+)/([^/]*)/[0-9a-f]{" + HASH_DIGITS + "}");

  /** Gives a finished selection its id. */
  public static void assign(Selection selection) {
    StringBuilder answer =
        new StringBuilder()
            .append(selection.getTimestamp())
            .append('/')
            .append(selection.getVersion());
    selection.getItems().forEach(item -> answer.append('/').append(item.getId()));
    selection.setId(
        String.join(
            "/",
            selection.getFeed(),
            Objects.requireNonNullElse(selection.getVariant(), ""),
            Interactions.pseudonym(answer.toString()).substring(0, HASH_DIGITS)));
  }

  /** Null for an id that Medley did not give. */
  static @Nullable SelectionId parse(@Nullable String id) {
    Matcher parts = FORM.matcher(id == null ? "" : id);
    return parts.matches() ? new SelectionId(parts.group(1), parts.group(2)) : null;
  }
}
