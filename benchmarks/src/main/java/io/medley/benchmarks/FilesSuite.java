package io.medley.benchmarks;

import blue.strategic.parquet.ParquetWriter;
import io.medley.benchmarks.Bench.Figures;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.schema.MessageTypeParser;

/** Parquet against CSV, and time against the number of events in a log. */
final class FilesSuite implements Suite {
  private static final int ROWS = 1_000_000;
  private static final List<String> FEATURES =
      IntStream.range(0, 25).mapToObj(i -> "f" + i).toList();
  private static final int FEW_EVENTS = 200_000;
  private static final int EVENTS_OF_A_USER = 50;
  private static final int LOGGED_ITEMS = 10_000;

  @Override
  public void run(Bench bench) throws Exception {
    Path csv = bench.out().resolve("items.csv");
    Path parquet = bench.out().resolve("items.parquet");
    Path few = bench.out().resolve("few-events.csv");
    Path many = bench.out().resolve("many-events.csv");
    try {
      writeItems(csv, parquet);
      compareFormats(bench, csv, parquet);
      writeLog(few, FEW_EVENTS);
      writeLog(many, 10 * FEW_EVENTS);
      compareLogs(bench, few, many);
    } finally {
      for (Path file : List.of(csv, parquet, few, many)) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static void compareFormats(Bench bench, Path csv, Path parquet) throws Exception {
    Figures text = bench.fork(FilesRun.class, "256m", "items", csv.toString());
    Figures columns = bench.fork(FilesRun.class, "256m", "items", parquet.toString());
    if (text.get("checksum") != columns.get("checksum")) {
      throw new IllegalStateException("the two formats gave different items");
    }
    bench.figure("a million rows of CSV in a 256 MB heap", text.get("read"), "ms");
    bench.figure("the same rows of Parquet", columns.get("read"), "ms");
    bench.atMost(
        "Parquet's time against CSV's", columns.get("read") / text.get("read"), "times", 1);
  }

  private static void compareLogs(Bench bench, Path few, Path many) throws Exception {
    Figures logs = bench.fork(FilesRun.class, "1500m", "events", few.toString(), many.toString());
    for (String task : List.of("read", "select")) {
      double small = logs.get(task + " few");
      double large = logs.get(task + " many");
      bench.figure("200,000 events: " + task, small, "ms");
      bench.figure("2,000,000 events: " + task, large, "ms");
      bench.atMost("growth of the time to " + task, large / small, "times", 12);
    }
  }

  /** The same seeded rows in both formats: an id, two of eight labels and Gaussian features. */
  private static void writeItems(Path csv, Path parquet) throws IOException {
    String schema =
        FEATURES.stream()
            .map(name -> "required float " + name + ";")
            .collect(
                Collectors.joining(
                    "",
                    "message item { required binary id (UTF8); required binary genres (UTF8);",
                    "}"));
    List<String> columns = Stream.concat(Stream.of("id", "genres"), FEATURES.stream()).toList();
    SplittableRandom random = new SplittableRandom(1);
    try (Writer text = Files.newBufferedWriter(csv);
        ParquetWriter<List<Object>> rows =
            ParquetWriter.writeFile(
                MessageTypeParser.parseMessageType(schema),
                parquet.toFile(),
                (row, out) ->
                    IntStream.range(0, row.size())
                        .forEach(i -> out.write(columns.get(i), row.get(i))))) {
      text.write(String.join(",", columns) + "\n");
      for (int i = 0; i < ROWS; i++) {
        List<Object> row =
            new ArrayList<>(
                List.of("i" + i, "g" + random.nextInt(4) + "|g" + random.nextInt(4, 8)));
        FEATURES.forEach(name -> row.add((float) random.nextGaussian()));
        rows.write(row);
        text.write(row.stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n")));
      }
    }
  }

  /** Users take turns, and prefer the first items. A longer log has more users. */
  private static void writeLog(Path file, int events) throws IOException {
    List<String> names =
        List.of("view", "view", "view", "view", "click", "cart", "purchase", "skip");
    SplittableRandom random = new SplittableRandom(2);
    try (Writer text = Files.newBufferedWriter(file)) {
      text.write("user,item,event,timestamp\n");
      for (int i = 0; i < events; i++) {
        int item = (int) (LOGGED_ITEMS * Math.pow(random.nextDouble(), 3));
        String event = names.get(random.nextInt(names.size()));
        text.write(
            "u"
                + i % (events / EVENTS_OF_A_USER)
                + ",i"
                + item
                + ","
                + event
                + ","
                + (1_700_000_000 + i)
                + "\n");
      }
    }
  }
}
