package io.medley.topology;

import java.util.Locale;

/** Why a selection is made. */
enum Trigger {
  FEED,
  ITEM_DELETED,
  ITEM_EXPIRED,
  FEEDBACK,
  INTERVAL,
  RESTORE;

  /** Whether it goes ahead of periodic work. */
  boolean isUrgent() {
    return this != INTERVAL && this != RESTORE;
  }

  /** The word that a selection's {@code trigger} holds. */
  String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
