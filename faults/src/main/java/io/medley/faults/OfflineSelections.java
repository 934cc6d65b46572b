package io.medley.faults;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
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
final class OfflineSelections {
  private OfflineSelections() {}

  /** The titles of each set. Models and pair counts are learned afresh from the final histories. */
  static Map<String, List<String>> sets(Ledger ledger, Path folder) throws IOException {
    Map<String, List<String>> sets = new HashMap<>();
    for (Map.Entry<Key, Feed> feed : ledger.feeds.entrySet()) {
      String catalog = feed.getKey().catalog();
      Path table = table(ledger, catalog, folder);
      List<Key> users =
          ledger.histories.keySet().stream().filter(u -> u.catalog().equals(catalog)).toList();
      List<String> ratings =
          users.isEmpty() ? List.of() : List.of("--ratings=" + ratings(ledger, users, folder));
      sets.put(feed.getKey().toString(), select(table, feed.getValue(), ratings));
      for (Key user : feed.getValue().getPersonal() ? users : List.<Key>of()) {
        List<String> asUser = List.of(ratings.get(0), "--user=" + user.name());
        sets.put(feed.getKey() + "/" + user.name(), select(table, feed.getValue(), asUser));
      }
    }
    return sets;
  }

  private static Path ratings(Ledger ledger, List<Key> users, Path folder) throws IOException {
    List<String> rows = new ArrayList<>(List.of("user,item,rating,timestamp"));
    for (Key user : users) {
      for (Feedback rating : ledger.histories.getOrDefault(user, Map.of()).values()) {
        rows.add(
            "%s,%s,%s,%s"
                .formatted(
                    user.name(), rating.getItem(), rating.getValue(), rating.getTimestamp()));
      }
    }
    return Files.write(folder.resolve("ratings.csv"), rows);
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

  private static List<String> select(Path table, Feed feed, List<String> more) {
    List<String> args = new ArrayList<>(List.of("select", table.toString(), "--format=json"));
    args.addAll(more);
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
    return Checker.titles(RecordJson.read(out.toString(), Selection.class));
  }
}
