package io.medley.tables.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Input;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.TypedCells;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Parquet file, or a folder of them as Spark and others write one table, as rows. */
@Internal
public final class ParquetTable implements Table.Rows {
  private static final String NO_PARTITION_VALUE = "__HIVE_DEFAULT_PARTITION__";

  /**
   * One file of a table.
   *
   * @param partition the columns that its folders' names give, as in {@code year=2030/}
   */
  private record Part(String name, Path file, Map<String, String> partition) {}

  private record Footer(List<String> columns, @Nullable PandasIndex index) {}

  private final List<Part> parts;
  private final List<String> columns;

  /** Each part's index, where that fills the last column; otherwise none. */
  private final List<PandasIndex> indexes;

  private @Nullable ParquetRecords records;
  private int part = -1;
  private long number;
  private long rowsOfEarlierParts;

  private ParquetTable(List<Part> parts, List<String> columns, List<PandasIndex> indexes) {
    this.indexes = indexes;
    this.parts = parts;
    this.columns = columns;
  }

  /** Whether the bytes start as Parquet does, and not as a text that happens to start alike. */
  public static boolean holdsParquet(Input input) {
    return input.start(5).matches("(?s)PAR1[\\x00-\\x08\\x0E-\\x1F]|PARE[^\\p{Print}\\s]")
        || (input.start(4).matches("PAR[1E]") && input.name().endsWith(".parquet"));
  }

  /** The table in one file. */
  public static Table open(Input input) {
    return open(
        input.name(), "Parquet", List.of(new Part(input.name(), input.seekable(), Map.of())));
  }

  /** The table whose rows are spread over these files of a folder. */
  public static Table open(Folder folder, List<Folder.Entry> files) {
    List<Part> parts =
        files.stream()
            .map(
                file ->
                    new Part(
                        folder.nameOf(file), folder.input(file).seekable(), partition(file.name())))
            .toList();
    return open(
        folder.name(), parts.size() == 1 ? "Parquet" : parts.size() + " Parquet files", parts);
  }

  private static Table open(String name, String form, List<Part> parts) {
    List<Footer> footers = parts.stream().map(ParquetTable::footerOf).toList();
    Footer first = footers.get(0);
    for (int i = 1; i < parts.size(); i++) {
      if (!footers.get(i).columns().equals(first.columns())) {
        throw new IllegalArgumentException(
            parts.get(i).name()
                + " has other columns than "
                + parts.get(0).name()
                + "; give the path of one");
      }
    }
    List<PandasIndex> indexes =
        footers.stream().map(Footer::index).filter(Objects::nonNull).toList();
    PandasIndex index = indexes.size() == parts.size() ? indexes.get(0) : null;
    List<String> columns = new ArrayList<>(first.columns());
    String indexName = index == null ? null : index.name();
    boolean indexIsAColumn = indexName != null && !columns.contains(indexName);
    if (indexIsAColumn) {
      columns.add(indexName);
    }
    Table table =
        new Table(
                name,
                form,
                columns,
                true,
                warn -> new ParquetTable(parts, columns, indexIsAColumn ? indexes : List.of()))
            .withoutLines();
    return index == null ? table : table.numberedBy(index::at);
  }

  private static Footer footerOf(Part part) {
    try (ParquetRecords records = new ParquetRecords(part.file())) {
      if (records.columns().isEmpty()) {
        throw new IOException("it has no columns");
      }
      Stream<String> added =
          part.partition().keySet().stream().filter(key -> !records.columns().contains(key));
      return new Footer(Stream.concat(records.columns().stream(), added).toList(), records.index());
    } catch (IOException e) {
      throw Input.unreadable(part.name(), e);
    }
  }

  private static Map<String, String> partition(String path) {
    Map<String, String> values = new LinkedHashMap<>();
    Matcher folder = Pattern.compile("([^/=]+)=([^/]*)/").matcher(path);
    while (folder.find()) {
      String value =
          URLDecoder.decode(
              folder.group(2).replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
      values.put(folder.group(1), value.equals(NO_PARTITION_VALUE) ? "" : value);
    }
    return values;
  }

  @Override
  public @Nullable Row next() throws IOException {
    @Nullable Object[] stored = records == null ? null : records.next();
    while (stored == null) {
      if (part + 1 == parts.size()) {
        return null;
      }
      close();
      rowsOfEarlierParts = number;
      records = new ParquetRecords(parts.get(++part).file());
      stored = records.next();
    }
    @Nullable Object[] values =
        stored.length == columns.size() ? stored : Arrays.copyOf(stored, columns.size());
    for (int column = stored.length; column < values.length; column++) {
      values[column] = parts.get(part).partition().get(columns.get(column));
    }
    number++;
    if (!indexes.isEmpty()) {
      values[values.length - 1] = indexes.get(part).at(number - rowsOfEarlierParts);
    }
    return new Row(number, new TypedCells(values), null);
  }

  @Override
  public double share() {
    return records == null ? 0 : (part + records.share()) / parts.size();
  }

  @Override
  public void close() throws IOException {
    if (records != null) {
      records.close();
    }
  }
}
