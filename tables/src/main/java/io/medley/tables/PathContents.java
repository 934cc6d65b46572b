package io.medley.tables;

import io.medley.tables.excel.Workbook;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Input;
import io.medley.tables.movielens.MovieLens;
import io.medley.tables.npy.NpyFile;
import io.medley.tables.parquet.ParquetTable;
import io.medley.tables.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a path holds, before any column has a role: one table, items with their feedback, or images.
 *
 * @param name what messages call the path
 * @param table the only table, or that of the items
 * @param file where that table lies as a plain file, if a {@code .npy} file may lie beside it
 * @param feedback the table of feedback that comes with the items
 */
record PathContents(
    String name,
    @Nullable Table table,
    @Nullable Path file,
    @Nullable Table feedback,
    @Nullable Folder images) {
  private static final Pattern TEXT_TABLE =
      Pattern.compile("(?i)\\.(csv|tsv|tab|jsonl|ndjson|json)(\\.gz)?$");
  private static final Pattern ANY_TABLE =
      Pattern.compile(
          "(?i)\\.(csv|tsv|tab|jsonl|ndjson|json|parquet|xlsx|dat|item|inter)(\\.gz)?$");
  private static final Pattern ITEMS =
      Pattern.compile("(?i)(items|products|movies|books|articles|catalog(ue)?)(\\..*)?|.*\\.item");
  private static final Pattern FEEDBACK =
      Pattern.compile("(?i)(interactions|ratings|events|feedback)(\\..*)?|.*\\.inter");

  /** What Spark and Hive keep beside the data, such as _temporary/. But _year=2030/ is data. */
  private static final Pattern BOOKKEEPING = Pattern.compile("(^|/)_[^/=]*(/|$)");

  private static final int NAMES_SHOWN = 8;

  /**
   * Tells what a path holds, by its content where that can be done.
   *
   * @param shared whether another path is read with the same flags
   */
  static PathContents of(Path path, Tables tables, boolean shared) {
    if (Files.isDirectory(path) && !path.toString().equals("-")) {
      return ofFolder(new Folder(path, path.toString()), tables, shared);
    }
    Input input = Input.ofFileOrPipe(path);
    if (!Folder.isZip(input)) {
      return single(tables.open(input, shared), path.equals(input.file()) ? path : null);
    }
    Folder zip = new Folder(input.seekable(), input.name());
    return Workbook.isWorkbook(zip)
        ? ofSheets(zip.name(), tables.sheets(input.seekable(), zip))
        : ofFolder(zip, tables, shared);
  }

  /** The {@code .npy} file with the table's name, or the only one if it fits the only table. */
  @Nullable Path vectorsBeside() {
    if (file == null || table == null) {
      return null;
    }
    String stem = ANY_TABLE.matcher(file.getFileName().toString()).replaceFirst("");
    Path namesake = file.resolveSibling(stem + ".npy");
    if (Files.exists(namesake)) {
      return namesake;
    }
    try (Stream<Path> listing = Files.list(file.toAbsolutePath().resolveSibling(""))) {
      List<String> names =
          listing.map(p -> p.getFileName().toString()).filter(n -> !n.startsWith(".")).toList();
      List<String> arrays =
          names.stream().filter(one -> one.toLowerCase(Locale.ROOT).endsWith(".npy")).toList();
      Pattern tables = TEXT_TABLE.matcher(file.toString()).find() ? TEXT_TABLE : ANY_TABLE;
      boolean alone = names.stream().filter(tables.asPredicate()).count() <= 1;
      Path only = arrays.size() == 1 && alone ? file.resolveSibling(arrays.get(0)) : null;
      return only != null && NpyFile.fits(only, table) ? only : null;
    } catch (IOException e) {
      // A folder that cannot be listed may still hold a table that can be read.
      return null;
    }
  }

  private static PathContents single(Table table, @Nullable Path file) {
    return new PathContents(table.name(), table, file, null, null);
  }

  private static PathContents ofSheets(String name, Map<String, Table> sheets) {
    List<String> items = sheets.keySet().stream().filter(ITEMS.asMatchPredicate()).toList();
    List<String> feedback = sheets.keySet().stream().filter(FEEDBACK.asMatchPredicate()).toList();
    return items.size() == 1 && feedback.size() == 1
        ? new PathContents(name, sheets.get(items.get(0)), null, sheets.get(feedback.get(0)), null)
        : single(Tables.onlySheet(name, sheets), null);
  }

  private static PathContents ofFolder(Folder folder, Tables tables, boolean shared) {
    if (folder.entries().stream()
        .anyMatch(entry -> List.of("content.xml", "xl/workbook.bin").contains(entry.name()))) {
      throw new IllegalArgumentException(
          folder.name() + " is a kind of workbook that is not read; save it as .xlsx or CSV");
    }
    refuseVersionedTable(folder);
    MovieLens.FilmsAndRatings movieLens = tables.movieLens(folder);
    if (movieLens != null) {
      return new PathContents(folder.name(), movieLens.films(), null, movieLens.ratings(), null);
    }
    List<Folder.Entry> data =
        folder.entries().stream()
            .filter(
                entry -> folder.entries().size() == 1 || !BOOKKEEPING.matcher(entry.name()).find())
            .toList();
    List<Folder.Entry> all = named(data, ANY_TABLE.asPredicate());
    List<Folder.Entry> items = named(all, ITEMS.asMatchPredicate());
    List<Folder.Entry> feedback = named(all, FEEDBACK.asMatchPredicate());
    boolean pair = items.size() == 1 && feedback.size() == 1;
    boolean anyImage = folder.entries().stream().anyMatch(ImageItems::isImage);
    if (pair && (!anyImage || items.get(0).fileName().startsWith("items."))) {
      return new PathContents(
          folder.name(),
          tables.open(folder.input(items.get(0)), true),
          items.get(0).file(),
          tables.open(folder.input(feedback.get(0)), true),
          null);
    }
    if (anyImage) {
      return new PathContents(folder.name(), null, null, null, folder);
    }
    List<Folder.Entry> text = named(all, TEXT_TABLE.asPredicate());
    if (all.stream().allMatch(entry -> entry.extension().equals("parquet"))) {
      // Hive and Trino give their files no extension.
      List<Folder.Entry> parts =
          data.stream()
              .filter(
                  entry ->
                      entry.extension().equals("parquet")
                          || ParquetTable.holdsParquet(folder.input(entry)))
              .toList();
      if (!parts.isEmpty()) {
        return single(
            ParquetTable.open(folder, parts), parts.size() == 1 ? parts.get(0).file() : null);
      }
    }
    if (text.size() == 1 || all.size() == 1) {
      Folder.Entry only = text.isEmpty() ? all.get(0) : text.get(0);
      return single(tables.open(folder.input(only), shared), only.file());
    }
    throw new IllegalArgumentException(Printable.of(folder.name() + refusal(all)));
  }

  /** Such a table keeps replaced and deleted rows in its files, and only its log tells which. */
  private static void refuseVersionedTable(Folder folder) {
    String format = null;
    if (folder.holdsFolder("_delta_log")) {
      format = "a Delta";
    } else if (folder.holdsFolder(".hoodie")) {
      format = "a Hudi";
    } else if (folder.entries().stream()
        .anyMatch(
            entry ->
                entry.parent().equals("metadata") && entry.fileName().contains(".metadata.json"))) {
      format = "an Iceberg";
    }
    if (format != null) {
      throw new IllegalArgumentException(
          folder.name()
              + " holds "
              + format
              + " table, whose files may still have deleted rows; export it as plain Parquet");
    }
  }

  private static List<Folder.Entry> named(List<Folder.Entry> entries, Predicate<String> fileName) {
    return entries.stream().filter(entry -> fileName.test(entry.fileName())).toList();
  }

  private static String refusal(List<Folder.Entry> tables) {
    if (tables.isEmpty()) {
      return " holds no table, and no JPEG, PNG, GIF, BMP, TIFF or WebP image";
    }
    String names =
        tables.stream()
            .limit(NAMES_SHOWN)
            .map(Folder.Entry::name)
            .collect(Collectors.joining(", "));
    return " holds %s tables (%s%s) and no images; give the path of one, and any feedback with --ratings"
        .formatted(tables.size(), names, tables.size() > NAMES_SHOWN ? " and more" : "");
  }
}
