package io.medley.app.demo;

import io.medley.app.client.WatchCommand;
import io.medley.app.select.SelectionFormat;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints each new set, with what came and went. */
final class Show {
  private final PrintWriter out;
  private final Map<String, Selection> shown = new HashMap<>();

  Show(PrintWriter out) {
    this.out = out;
  }

  void print(String key, @Nullable Selection selection) {
    if (selection == null) {
      shown.remove(key);
      return;
    }
    Selection before = shown.put(key, selection);
    if (before != null && before.getVersion() == selection.getVersion()) {
      return;
    }
    out.println();
    out.println(WatchCommand.heading(key, selection));
    if (before != null) {
      printMissing("  out: ", before.getItems(), selection.getItems());
      printMissing("  in:  ", selection.getItems(), before.getItems());
    }
    out.print(SelectionFormat.TABLE.render(selection));
    out.flush();
  }

  /** The set last shown for the feed. */
  @Nullable Selection last(String key) {
    return shown.get(key);
  }

  /** Its members. */
  List<SelectedItem> current(String key) {
    Selection last = last(key);
    return last == null ? List.of() : last.getItems();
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
