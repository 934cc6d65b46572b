package io.medley.tables;

import io.medley.solvers.Internal;
import io.medley.tables.columns.ColumnOptions;
import io.medley.tables.text.TextOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The picocli mixin that says how to read a file; a new one holds the defaults. */
public final class FileOptions {
  /** The help text for the path that a command reads. */
  @Internal
  public static final String PATH_HELP =
      "A table (CSV, JSON Lines, Parquet, Excel; - for standard input) of items or of feedback, a folder or zip with both, or one of images.";

  @Mixin ColumnOptions columns = new ColumnOptions();
  @Mixin TextOptions text = new TextOptions();

  @Option(
      names = "--vectors",
      paramLabel = "FILE",
      description =
          "A .npy file with a vector for each row (default: the one beside a table that has no features).")
  @Nullable Path vectors;

  @Option(
      names = "--sheet",
      paramLabel = "SHEET",
      description = "The sheet of an Excel workbook, by name or by number from 1.")
  @Nullable String sheet;

  @Option(names = "--skip-bad-rows", description = "Pass over bad rows and images, with a warning.")
  boolean skipBadRows;

  /** The defaults. */
  public FileOptions() {}

  /** For a table that the flags about columns are not meant for. */
  FileOptions withoutColumns() {
    FileOptions options = new FileOptions();
    options.skipBadRows = skipBadRows;
    return options;
  }
}
