package io.medley.tables;

import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** All that a path gives when it is read with some flags. */
record Loaded(Map<String, Item> items, String description, ReadCounts tally) {

  static Loaded from(Path path, String... flags) {
    ItemSource source = ItemSource.open(path, options(flags));
    Map<String, Item> items = new LinkedHashMap<>();
    ReadCounts tally = source.read(Progress.NONE, items::put);
    return new Loaded(items, source.description(), tally);
  }

  /** The feedback that a path gives, by user, in the file's order. */
  static List<Map.Entry<String, Feedback>> feedback(Path path, String... flags) {
    List<Map.Entry<String, Feedback>> all = new ArrayList<>();
    FeedbackSource.open(path, options(flags))
        .orElseThrow()
        .read(Progress.NONE, (user, feedback) -> all.add(Map.entry(user, feedback)));
    return all;
  }

  /** A file or folder among this package's test resources. */
  static Path resource(String name) {
    return Path.of(URI.create(Loaded.class.getResource(name).toString()));
  }

  static FileOptions options(String... flags) {
    FileOptions options = new FileOptions();
    new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(flags);
    return options;
  }

  Item item(String id) {
    return items.get(id);
  }
}
