package io.medley.solvers.personal;

/**
 * What a user did with an item.
 *
 * @param item the item's id; it need not be in the catalogue
 * @param kind what the user did
 * @param value the rating; 0 for the other kinds
 * @param time when, in milliseconds; only the order counts
 */
public record Reaction(String item, Kind kind, double value, long time) {
  /** What a user can do. */
  public enum Kind {
    VIEW,
    LIKE,
    DISLIKE,
    RATING
  }

  /** Checks the item and the value. */
  public Reaction {
    if (item.isEmpty()) {
      throw new IllegalArgumentException("item is empty");
    }
    if (kind != Kind.RATING) {
      value = 0;
    } else if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("value must be a finite number, not " + value);
    }
  }

  /** Whether it ties the user to the item for the learner. Even a low rating shows interest. */
  public boolean showsInterest() {
    return kind != Kind.DISLIKE && value >= 0;
  }

  /** A repeat changes nothing, a view never undoes an opinion, and otherwise the later one wins. */
  boolean replaces(Reaction earlier) {
    if (kind == Kind.VIEW || (kind == earlier.kind && value == earlier.value)) {
      return false;
    }
    return earlier.kind == Kind.VIEW || time >= earlier.time;
  }

  /** The pull on a taste, from -0.5 to 1, where ratings run up to {@code top}. */
  double weight(double top) {
    return switch (kind) {
      case LIKE -> 1;
      case VIEW -> 0.4;
      case DISLIKE -> -0.5;
      case RATING -> value < 0 ? -0.5 : Math.max(0.05, (value / top - 0.2) / 0.8);
    };
  }
}
