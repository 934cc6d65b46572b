package io.medley.faults;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.RecordJson;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What {@code medley select} chooses from a file of each final catalogue. */
final class Offline {
  private Offline() {}

  /** The titles of each feed's set. */
  static Map<String, List<String>> sets(Ledger ledger, Path folder) throws IOException {
    Map<String, List<String>> sets = new HashMap<>();
    for (Map.Entry<Key, Feed> feed : ledger.feeds.entrySet()) {
      Path table = table(ledger, feed.getKey().catalog(), folder);
      sets.put(feed.getKey().toString(), Checker.titles(select(table, feed.getValue())));
    }
    return sets;
  }

  private static Path table(Ledger ledger, String catalog, Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    ledger.items.forEach(
        (key, item) -> {
          if (key.catalog().equals(catalog)) {
            ObjectNode row = RecordJson.toTree(item).retain("title", "labels", "features", "score");
            rows.add(row.put("id", key.name()).toString());
          }
        });
    return Files.write(folder.resolve(catalog + ".jsonl"), rows);
  }

  private static Selection select(Path table, Feed feed) {
    List<String> args = new ArrayList<>(List.of("select", table.toString(), "--format=json"));
    args.add("--size=" + feed.getSize());
    args.add("--objective=" + feed.getObjective());
    args.add("--seed=" + feed.getSeed());
    feed.getLimits().forEach((label, most) -> args.add("--limit=" + label + "=" + most));
    feed.getPin().forEach(id -> args.add("--pin=" + id));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = args.toArray(String[]::new);
    if (io.medley.app.Main.run(new PrintWriter(out), new PrintWriter(err), words) != 0) {
      throw new IllegalStateException(err.toString());
    }
    return RecordJson.read(out.toString(), Selection.class);
  }
}
