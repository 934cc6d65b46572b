package io.medley.app.demo;

import io.medley.app.client.WatchCommand;
import io.medley.app.select.SelectionFormat;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints each new set, with what came and went. */
final class Show {
  private final PrintWriter out;
  private final Map<String, List<SelectedItem>> shown = new HashMap<>();
  private final Map<String, Long> versions = new HashMap<>();

  Show(PrintWriter out) {
    this.out = out;
  }

  void print(String key, @Nullable Selection selection) {
    if (selection == null) {
      shown.remove(key);
      return;
    }
    if (Objects.equals(versions.put(key, selection.getVersion()), selection.getVersion())) {
      return;
    }
    List<SelectedItem> before = shown.put(key, selection.getItems());
    out.println();
    out.println(WatchCommand.heading(key, selection));
    if (before != null) {
      printMissing("  out: ", before, selection.getItems());
      printMissing("  in:  ", selection.getItems(), before);
    }
    out.print(SelectionFormat.TABLE.render(selection));
    out.flush();
  }

  /** The set last shown for the feed. */
  List<SelectedItem> current(String key) {
    return shown.getOrDefault(key, List.of());
  }

  private void printMissing(String caption, List<SelectedItem> items, List<SelectedItem> from) {
    Set<String> ids = from.stream().map(SelectedItem::getId).collect(Collectors.toSet());
    String names =
        items.stream()
            .filter(item -> !ids.contains(item.getId()))
            .map(item -> Traffic.name(item.getId(), item.getTitle()))
            .collect(Collectors.joining("; "));
    if (!names.isEmpty()) {
      out.println(caption + names);
    }
  }
}
