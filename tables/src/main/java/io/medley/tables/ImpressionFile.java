package io.medley.tables;

import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Records;
import io.medley.solvers.Internal;
import io.medley.tables.columns.ImpressionColumns;
import io.medley.tables.columns.ImpressionColumns.Part;
import io.medley.tables.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a table of the lists that users were shown, with their clicks. */
@Internal
public final class ImpressionFile {
  /** One list, and the clicks on it. */
  public record Shown(String user, Impression impression, List<Feedback> clicks) {}

  /** What the rows of one list share. */
  private record ListKey(String user, @Nullable String list, @Nullable Long time, long row) {}

  private ImpressionFile() {}

  /**
   * The lists by time, and otherwise in the file's order. Notes for the user go to the consumer.
   */
  public static List<Shown> read(Path path, FileOptions options, Consumer<String> notes) {
    Table table = PathContents.of(path, new Tables(options.withoutColumns()), true).table();
    if (table == null) {
      throw new IllegalArgumentException("--impressions " + path + " holds images, not a table");
    }
    ImpressionColumns columns = new ImpressionColumns(table, options.columns);
    notes.accept(columns.description());
    Map<ListKey, List<Part>> lists = new LinkedHashMap<>();
    try (Progress progress = Progress.bar("reading impressions")) {
      ReadPass pass = new ReadPass(options, progress);
      pass.scan(
          table,
          () -> {},
          row -> new ReadPass.Keyed<>("", columns.read(row)),
          (unused, part) ->
              lists
                  .computeIfAbsent(
                      new ListKey(
                          part.user(),
                          part.list(),
                          part.list() == null ? part.time() : null,
                          part.whole() ? lists.size() : 0),
                      key -> new ArrayList<>())
                  .add(part));
      pass.finish(table.name()).warnings().forEach(warning -> notes.accept("warning: " + warning));
    }
    return lists.values().stream()
        .map(ImpressionFile::joined)
        .sorted(
            Comparator.comparing(
                one -> Objects.requireNonNullElse(one.impression().getTimestamp(), 0L)))
        .toList();
  }

  /** The list that these rows make up. */
  public static Shown joined(List<Part> rows) {
    List<Part> parts = rows.stream().sorted(Comparator.comparingDouble(Part::position)).toList();
    Part first = parts.get(0);
    Impression impression = Records.withDefaults(Impression.class);
    impression.setItems(parts.stream().flatMap(part -> part.items().stream()).distinct().toList());
    impression.setSelection(first.list());
    impression.setFeed(first.feed());
    impression.setTimestamp(
        parts.stream().map(Part::time).filter(Objects::nonNull).min(Long::compare).orElse(null));
    return new Shown(
        first.user(),
        impression,
        parts.stream()
            .flatMap(part -> part.clicked().stream())
            .distinct()
            .map(item -> click(item, impression))
            .toList());
  }

  private static Feedback click(String item, Impression impression) {
    Feedback click = Records.withDefaults(Feedback.class);
    click.setItem(item);
    click.setEvent("click");
    click.setTimestamp(impression.getTimestamp());
    click.setSelection(impression.getSelection());
    return click;
  }
}
