package io.medley.solvers;

import java.util.List;

/**
 * Why an item is in a user's set.
 *
 * @param source the source of candidates that spoke most for it, such as {@code pairs}, {@code
 *     labels} or {@code popularity}; or {@code pin}; or {@code variety} if none spoke for it
 * @param items the ids of the user's own items behind that, strongest first; perhaps none
 * @param matched in a search, the item's fields that have the words, such as {@code title}, and
 *     {@code meaning} if its vector matches
 */
public record Because(String source, List<String> items, List<String> matched) {
  /** The reason for a pinned item. */
  public static final Because PIN = new Because("pin", List.of());

  /** The reason for an item that no source spoke for: it fills a place, within the limits. */
  public static final Because VARIETY = new Because("variety", List.of());

  /** The reason for an item that is on trial, since it may be better than is known. */
  public static final Because EXPLORE = new Because("explore", List.of());

  /** Copies the lists. */
  public Because {
    items = List.copyOf(items);
    matched = List.copyOf(matched);
  }

  /** A reason outside a search. */
  public Because(String source, List<String> items) {
    this(source, items, List.of());
  }
}
