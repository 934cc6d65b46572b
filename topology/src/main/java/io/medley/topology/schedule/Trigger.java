package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import java.util.Locale;

/** Why a selection is made. */
@Internal
public enum Trigger {
  FEED,
  ITEM_DELETED,
  ITEM_EXPIRED,
  ITEM_CHANGED,
  FEEDBACK,
  INTERVAL,
  RESTORE;

  /** Whether it goes ahead of periodic work. */
  public boolean isUrgent() {
    return this != INTERVAL && this != RESTORE;
  }

  /** The word that a selection's {@code trigger} holds. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
