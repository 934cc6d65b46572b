package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Picture;
import io.medley.tables.input.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** How good each embedder's nearest neighbours are, and the model's rate beside Python's. */
final class EmbedSuite implements Suite {
  private static final String SCRIPT = "embedding.py";
  private static final int TITLES = 3_000;
  private static final int TIMED_TEXTS = 600;
  private static final int TIMED_ROUNDS = 3;

  // MiniLM's neighbour quality in the reference implementation, and how far below it is allowed.
  private static final double MINILM_ON_PRODUCTS = 0.647;
  private static final double MINILM_ON_TITLES = 0.230;
  private static final double TOLERANCE = 0.01;

  /** Items, each with its true labels joined by bars. */
  private record Labelled(List<Content> contents, List<String> labels) {}

  @Override
  public void run(Bench bench) throws Exception {
    Labelled products = table(bench, "retail-products.csv", "name", "style", Integer.MAX_VALUE);
    Labelled titles = table(bench, "netflix_titles.csv", "title", "listed_in", TITLES);
    Labelled images = images(bench);
    try (Embedder text = Embedders.open("text", EmbedSuite::refuseStandIn)) {
      compareRates(bench, text, titles.contents().subList(0, TIMED_TEXTS));
      bench.atLeast(
          "text: neighbours of the same style, products",
          quality(bench, text, products),
          "",
          MINILM_ON_PRODUCTS - TOLERANCE);
      bench.atLeast(
          "text: neighbours' genres in common, titles",
          quality(bench, text, titles),
          "",
          MINILM_ON_TITLES - TOLERANCE);
    }
    bench.atLeast("words: products", quality(bench, Embedders.words(), products), "", 0.60);
    bench.figure("words: titles", quality(bench, Embedders.words(), titles), "");
    bench.atLeast(
        "look: neighbours of the same class, images",
        quality(bench, Embedders.look(), images),
        "",
        0.40);
    bench.figure("pixels: images", quality(bench, Embedders.pixels(), images), "");
  }

  private static void compareRates(Bench bench, Embedder text, List<Content> contents)
      throws IOException, InterruptedException {
    Path texts = bench.out().resolve("texts.txt");
    Files.write(texts, contents.stream().map(one -> one.text().replaceAll("\\R", " ")).toList());
    String classPath = System.getProperty("java.class.path");
    Figures python =
        bench.python(SCRIPT, "rate", texts.toString(), classPath, bench.out().toString());
    // One thread's rate is by its processor time, which other work on the machine hardly changes.
    LongSupplier processor = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
    double one = contents.size() / fastestSeconds(processor, () -> contents.forEach(text::embed));
    double all = contents.size() / fastestSeconds(System::nanoTime, () -> text.embedAll(contents));
    bench.figure("ONNX Runtime from Python, one thread", python.get("one"), "texts/s");
    bench.atLeast("text, one thread (80% of Python)", one, "texts/s", 0.8 * python.get("one"));
    bench.figure("ONNX Runtime from Python, every core", python.get("all"), "texts/s");
    bench.atLeast("text, every core (80% of Python)", all, "texts/s", 0.8 * python.get("all"));
  }

  private static double fastestSeconds(LongSupplier nanos, Runnable work) {
    long fastest = Long.MAX_VALUE;
    for (int round = 0; round < TIMED_ROUNDS; round++) {
      long start = nanos.getAsLong();
      work.run();
      fastest = Math.min(fastest, nanos.getAsLong() - start);
    }
    return fastest / 1e9;
  }

  private static double quality(Bench bench, Embedder embedder, Labelled items)
      throws IOException, InterruptedException {
    Path vectors = bench.out().resolve("vectors.f32");
    Embeddings.write(embedder.embedAll(items.contents()), vectors);
    Path labels = Files.write(bench.out().resolve("labels.txt"), items.labels());
    return bench.python(SCRIPT, "neighbours", vectors.toString(), labels.toString()).get("quality");
  }

  /** The title and description of every Netflix title. */
  static List<Content> titles(Bench bench) throws IOException {
    return table(bench, "netflix_titles.csv", "title", "listed_in", Integer.MAX_VALUE).contents();
  }

  private static Labelled table(Bench bench, String file, String title, String labels, int most)
      throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser = format.parse(Files.newBufferedReader(bench.data().resolve(file)))) {
      List<CSVRecord> rows = parser.stream().limit(most).toList();
      return new Labelled(
          rows.stream().map(row -> Content.of(row.get(title), row.get("description"))).toList(),
          rows.stream().map(row -> row.get(labels).replace(", ", "|")).toList());
    }
  }

  private static Labelled images(Bench bench) throws IOException {
    Folder folder = new Folder(bench.data().resolve(Data.IMAGES), Data.IMAGES);
    Labelled images = new Labelled(new ArrayList<>(), new ArrayList<>());
    try (Folder.Access access = folder.access()) {
      for (Folder.Entry entry : folder.entries()) {
        try (InputStream in = access.open(entry)) {
          images.contents().add(Content.of(Picture.decode(in)));
          images.labels().add(entry.parent());
        }
      }
    }
    return images;
  }

  @SuppressWarnings("DoNotCallSuggester") // It is a callback, for what must not happen.
  static void refuseStandIn(String warning) {
    throw new IllegalStateException(warning);
  }
}
