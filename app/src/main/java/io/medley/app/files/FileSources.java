package io.medley.app.files;

import io.medley.app.files.columns.FeedbackColumns;
import io.medley.app.files.input.Folder;
import io.medley.app.files.input.Input;
import io.medley.app.files.movielens.MovieLens;
import io.medley.app.files.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what a path holds, by its content where that can be done. */
final class FileSources {
  private static final Pattern TABLE_NAME =
      Pattern.compile("(?i)\\.(csv|tsv|tab|jsonl|ndjson|json)(\\.gz)?$");

  private FileSources() {}

  static ItemSource open(Path path, FileOptions options) {
    if (Files.isDirectory(path) || Folder.isZip(Input.of(path))) {
      return folder(new Folder(path), options);
    }
    return table(Input.of(path), path, options);
  }

  private static ItemSource folder(Folder folder, FileOptions options) {
    if (folder.entries().stream()
        .anyMatch(entry -> List.of("xl/workbook.xml", "content.xml").contains(entry.name()))) {
      throw new IllegalArgumentException(folder.name() + " is a workbook; save the sheet as CSV");
    }
    MovieLens.FilmsAndRatings movieLens =
        MovieLens.find(folder, options.text, input -> Tables.open(input, options));
    if (movieLens != null) {
      return new RatedItems(
          new TableItems(movieLens.films(), options, () -> null),
          new TableFeedback(movieLens.ratings(), options));
    }
    if (folder.entries().stream().anyMatch(ImageItems::isImage)) {
      return new ImageItems(folder, options);
    }
    List<Folder.Entry> tables =
        folder.entries().stream().filter(entry -> TABLE_NAME.matcher(entry.name()).find()).toList();
    if (tables.size() == 1) {
      return table(folder.input(tables.get(0)), tables.get(0).file(), options);
    }
    throw new IllegalArgumentException(
        folder.name()
            + (tables.isEmpty()
                ? " holds no table, and no JPEG, PNG, GIF, BMP, TIFF or WebP image"
                : " holds " + tables.size() + " tables and no images; give the path of one"));
  }

  private static ItemSource table(Input input, @Nullable Path path, FileOptions options) {
    Table table = Tables.open(input, options);
    if (FeedbackColumns.recognises(table, options.columns, options.vectors != null)) {
      return new RatedItems(null, new TableFeedback(table, options));
    }
    return new TableItems(table, options, () -> path == null ? null : vectorsBeside(path));
  }

  /** The {@code .npy} file with the table's name, or the only one where there is only one table. */
  private static @Nullable Path vectorsBeside(Path table) {
    String stem = TABLE_NAME.matcher(table.getFileName().toString()).replaceFirst("");
    Path namesake = table.resolveSibling(stem + ".npy");
    if (Files.exists(namesake)) {
      return namesake;
    }
    try (Stream<Path> listing = Files.list(table.toAbsolutePath().resolveSibling(""))) {
      List<String> names =
          listing.map(p -> p.getFileName().toString()).filter(n -> !n.startsWith(".")).toList();
      List<String> arrays =
          names.stream().filter(name -> name.toLowerCase(Locale.ROOT).endsWith(".npy")).toList();
      boolean alone = names.stream().filter(TABLE_NAME.asPredicate()).count() <= 1;
      return arrays.size() == 1 && alone ? table.resolveSibling(arrays.get(0)) : null;
    } catch (IOException e) {
      // A folder that cannot be listed may still hold a table that can be read.
      return null;
    }
  }
}
