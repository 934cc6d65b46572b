package io.medley.app.files;

import io.medley.schemas.Item;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine;

/** All that a path gives when it is read with some flags. */
record Loaded(Map<String, Item> items, String description, Tally tally) {

  static Loaded from(Path path, String... flags) {
    ItemSource source = ItemSource.open(path, options(flags));
    Map<String, Item> items = new LinkedHashMap<>();
    Tally tally = source.read(Progress.NONE, items::put);
    return new Loaded(items, source.description(), tally);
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
