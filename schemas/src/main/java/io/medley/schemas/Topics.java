package io.medley.schemas;

import java.util.List;

/**
 * The names of the topics of one deployment.
 *
 * @param prefix what stands before the dot in each name
 */
public record Topics(String prefix) {
  /** The topics {@code medley.items}, {@code medley.feeds} and so on. */
  public static final Topics DEFAULT = new Topics("medley");

  /** Checks the prefix, and drops a final dot. */
  public Topics {
    prefix = prefix.endsWith(".") ? prefix.substring(0, prefix.length() - 1) : prefix;
    if (!prefix.matches("[A-Za-z0-9._-]{1,100}")) {
      throw new IllegalArgumentException(
          "the topic prefix must be 1 to 100 letters, digits, dots, hyphens or underscores, not "
              + Text.quoted(prefix));
    }
  }

  /** {@link Item} records, keyed {@code catalog/item}. */
  public String items() {
    return prefix + ".items";
  }

  /** Changes to some fields of items, which only the service's HTTP API writes. */
  public String patches() {
    return prefix + ".patches";
  }

  /** {@link Feed} records, keyed {@code catalog/feed}. */
  public String feeds() {
    return prefix + ".feeds";
  }

  /** {@link Feedback} records, keyed {@code catalog/user}. */
  public String feedback() {
    return prefix + ".feedback";
  }

  /** {@link Impression} records, keyed {@code catalog/user}. */
  public String impressions() {
    return prefix + ".impressions";
  }

  /** The input topics whose records add up. On the others, each replaces the last of its key. */
  @Internal
  public List<String> logs() {
    return List.of(feedback(), impressions());
  }

  /** {@link CatalogSettings} records, keyed by the catalogue's name. */
  public String catalogs() {
    return prefix + ".catalogs";
  }

  /** The topics that the service reads its input from. */
  public List<String> inputs() {
    return List.of(items(), feeds(), feedback(), catalogs(), patches(), impressions());
  }

  /** {@link Selection} records, keyed {@code catalog/feed}. */
  public String selections() {
    return prefix + ".selections";
  }

  /** Refused records as they arrived, with the {@link DeadLetterHeaders}. */
  public String deadLetters() {
    return prefix + ".dead-letters";
  }
}
