package io.medley.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What makes an item relevant. */
public enum RankBy {
  /** All that is known of the user and the request; without either, the items' scores. */
  AUTO,
  /** The items' own scores, the same for every user. */
  SCORE,
  /** How many users have met an item lately. */
  TRENDING,
  /** An item's date, or else the time of its first event. */
  NEWEST,
  /** Likeness to the items of {@code like}, or else to those that the user liked last. */
  SIMILAR,
  /** How often users take an item together with those same items. */
  TOGETHER,
  /** The user's own items, by how lately and how often the user met them. */
  HISTORY;

  /** The names that the option takes. */
  public static List<String> names() {
    return Arrays.stream(values()).map(RankBy::toString).toList();
  }

  /** The one with this name. */
  public static RankBy named(String name) {
    for (RankBy one : values()) {
      if (one.toString().equals(name)) {
        return one;
      }
    }
    throw InvalidValueException.unknownName("rankBy", name, String.join(", ", names()));
  }

  /** Whether it goes by the items that a request is about. */
  @Internal
  public boolean relatesItems() {
    return this == SIMILAR || this == TOGETHER;
  }

  /** Whether a set lists its members by relevance alone, as people expect of such a row. */
  @Internal
  public boolean isAnOrder() {
    return this != AUTO && !relatesItems();
  }

  /** Why a set is short that has no user or subject to go by; null if it needs none. */
  @Internal
  public @Nullable String lack() {
    if (relatesItems()) {
      return "rankBy " + this + " needs like, or a user who has liked something";
    }
    return this == HISTORY ? "rankBy history has no more of a user's own items to offer" : null;
  }

  /** The name that the option takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
