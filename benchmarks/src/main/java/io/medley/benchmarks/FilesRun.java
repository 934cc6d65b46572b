package io.medley.benchmarks;

import io.medley.schemas.Item;
import io.medley.tables.FeedbackSource;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BiConsumer;

/** The measurements of {@link FilesSuite}, in a JVM of their own. */
public final class FilesRun {
  private FilesRun() {}

  /** Takes {@code items FILE}, or {@code events FEW MANY}. */
  public static void main(String[] args) {
    if (args[0].equals("items")) {
      readItems(Path.of(args[1]));
      return;
    }
    // Without a warm-up, the small log would carry the compiler's time and flatter the ratio.
    select(args[1]);
    System.out.println("read few " + millis(() -> readEvents(args[1])));
    System.out.println("read many " + millis(() -> readEvents(args[2])));
    System.out.println("select few " + millis(() -> select(args[1])));
    System.out.println("select many " + millis(() -> select(args[2])));
  }

  private static void readItems(Path file) {
    int[] checksum = {0};
    BiConsumer<String, Item> sink =
        (id, item) ->
            checksum[0] =
                Objects.hash(checksum[0], id, item.getLabels(), item.getFeatures().get(24));
    System.out.println(
        "read " + millis(() -> ItemSource.open(file, new FileOptions()).read(Progress.NONE, sink)));
    System.out.println("checksum " + checksum[0]);
  }

  private static void readEvents(String file) {
    FeedbackSource.open(Path.of(file), new FileOptions())
        .orElseThrow()
        .read(Progress.NONE, (user, feedback) -> {});
  }

  /** Reads the log, learns from it, and chooses one user's set. */
  private static void select(String file) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    if (io.medley.app.Main.run(out, out, "select", file, "--user=u0") != 0) {
      throw new IllegalStateException(printed.toString());
    }
  }

  private static double millis(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }
}
