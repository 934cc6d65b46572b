package io.medley.app.client;

import io.medley.app.files.ItemSource;
import io.medley.app.files.Printable;
import io.medley.app.files.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;

/** Stops a file that has lost its labels from wiping a catalogue's, and its feeds' filters. */
final class LabelLoss {
  private static final String ADVICE =
      "nothing is loaded. Name the labels with --label-column, or give --label-column none to load without";

  private LabelLoss() {}

  /**
   * Looks whether the source, in which no item has a label, would replace items that have some.
   *
   * @throws IllegalArgumentException if it would
   */
  static void refuse(ItemSource unlabelled, StoredItems stored) {
    Map<String, Boolean> hasLabels;
    try {
      hasLabels = stored.read(item -> !item.getLabels().isEmpty(), () -> false).values();
    } catch (AuthorizationException e) {
      throw new IllegalArgumentException(
          "no item of the file has a label, and this user may not read whether the catalogue's have; "
              + ADVICE,
          e);
    }
    if (!hasLabels.containsValue(true)) {
      return;
    }
    List<String> wiped = new ArrayList<>();
    try (Progress progress = Progress.bar("comparing")) {
      unlabelled.read(
          progress,
          (id, item) -> {
            if (hasLabels.getOrDefault(stored.catalog() + "/" + id, false)) {
              wiped.add(id);
            }
          });
    }
    if (!wiped.isEmpty()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "no item of the file has a label, so loading it would wipe the labels of %,d in %s, such as %s; %s",
              wiped.size(),
              Printable.of(stored.catalog()),
              Printable.quoted(wiped.get(0)),
              ADVICE));
    }
  }
}
