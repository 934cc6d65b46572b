package io.medley.app.client;

import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.errors.AuthorizationException;

/** Stops a file that has lost its labels from wiping a catalogue's, and its feeds' filters. */
final class LabelLoss {
  private static final String ADVICE =
      "nothing is loaded. Name the labels with --label-column, or give --label-column none to load without";

  /** Fewer items than this may well all be given labels that are new to the catalogue. */
  private static final int MANY_ITEMS = 20;

  private LabelLoss() {}

  /**
   * Looks whether the source would replace labelled items, and has no label that the catalogue has.
   *
   * @param labels all that the source has
   * @throws IllegalArgumentException if it would
   */
  static void refuse(ItemSource source, Set<String> labels, StoredItems stored) {
    AtomicBoolean anyKnown = new AtomicBoolean();
    Map<String, Boolean> hasLabels;
    try {
      hasLabels =
          stored
              .read(
                  item -> {
                    anyKnown.compareAndSet(
                        false, item.getLabels().stream().anyMatch(labels::contains));
                    return !item.getLabels().isEmpty();
                  },
                  anyKnown::get)
              .values();
    } catch (AuthorizationException e) {
      if (!labels.isEmpty()) {
        return;
      }
      throw new IllegalArgumentException(
          "no item of the file has a label, and this user may not read whether the catalogue's have; "
              + ADVICE,
          e);
    }
    if (anyKnown.get() || !hasLabels.containsValue(true)) {
      return;
    }
    List<String> wiped = new ArrayList<>();
    try (Progress progress = Progress.bar("comparing")) {
      source.read(
          progress,
          (id, item) -> {
            if (hasLabels.getOrDefault(stored.catalog() + "/" + id, false)) {
              wiped.add(id);
            }
          });
    }
    if (wiped.size() >= (labels.isEmpty() ? 1 : MANY_ITEMS)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "no item of the file has %s, so loading it would wipe the labels of %,d in %s, such as %s; %s",
              labels.isEmpty() ? "a label" : "any of the catalogue's labels",
              wiped.size(),
              Printable.of(stored.catalog()),
              Printable.quoted(wiped.get(0)),
              ADVICE));
    }
  }
}
