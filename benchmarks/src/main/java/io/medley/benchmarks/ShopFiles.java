package io.medley.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** A seeded shop of any size, with five events for each item and twenty for each user. */
record ShopFiles(int items) {
  static final int EVENTS_AN_ITEM = 5;
  static final int EVENTS_A_USER = 20;
  private static final int FEATURES = 8;
  private static final List<String> EVENTS =
      List.of("view", "view", "view", "view", "click", "click", "cart", "purchase");

  int events() {
    return EVENTS_AN_ITEM * items;
  }

  /** Writes it as {@code export} would, with one feed. */
  void writeExport(Path folder, int shards) throws IOException {
    Files.createDirectories(folder);
    try (Writer out = Files.newBufferedWriter(folder.resolve("items.jsonl"))) {
      for (int id = 0; id < items; id++) {
        out.write("{\"id\":\"i" + id + "\",\"title\":\"Product " + id);
        out.write("\",\"labels\":[\"" + label(id) + "\"],\"features\":[" + features(id));
        out.write("],\"attributes\":{\"price\":" + price(id) + "}}\n");
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(folder.resolve("feedback.jsonl"))) {
      for (int event = 0; event < events(); event++) {
        int item = (int) (items * Math.pow(random.nextDouble(), 3));
        out.write("{\"user\":\"u" + event / EVENTS_A_USER + "\",\"item\":\"i" + item);
        out.write("\",\"event\":\"" + EVENTS.get(random.nextInt(EVENTS.size())));
        out.write("\",\"timestamp\":" + (1_700_000_000_000L + 1_000L * event) + "}\n");
      }
    }
    for (String empty : List.of("impressions.jsonl", "merges.jsonl", "erasures.jsonl")) {
      Files.writeString(folder.resolve(empty), "");
    }
    Files.writeString(
        folder.resolve("catalog.json"),
        "{\"settings\": {\"shards\": %s}, \"feeds\": {\"home\": {}}}".formatted(shards));
    Files.writeString(
        folder.resolve("medley-export.json"),
        "{\"format\": 1, \"exportedAt\": \"\", \"rows\": {\"items.jsonl\": %s, \"feedback.jsonl\": %s}}"
            .formatted(items, events()));
  }

  /** Writes its items as CSV, with a new price for one in a hundred. */
  void writeDump(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,title,labels,price");
      for (int feature = 0; feature < FEATURES; feature++) {
        out.write(",f" + feature);
      }
      for (int id = 0; id < items; id++) {
        double price = price(id) + (id % 100 == 0 ? 1 : 0);
        out.write(
            "\ni" + id + ",Product " + id + "," + label(id) + "," + price + "," + features(id));
      }
    }
  }

  private static String label(int id) {
    return "brand" + id % 50;
  }

  private static double price(int id) {
    return id % 200 + 0.25;
  }

  private static String features(int id) {
    return new SplittableRandom(id)
        .ints(FEATURES, -999, 1_000)
        .mapToObj(thousandths -> Float.toString(thousandths / 1e3f))
        .collect(Collectors.joining(","));
  }
}
