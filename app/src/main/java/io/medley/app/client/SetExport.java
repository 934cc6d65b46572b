package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.select.SelectionFormat;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.cluster.Tail;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.ScratchStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.OwedSets;
import io.medley.topology.users.UserContext;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes every user's set of one feed to a file: CSV if its name says so, and otherwise JSON lines.
 */
record SetExport(Key feed, Path file) {
  /** A repair ends by marking its users, whose sets a second round waits for. */
  private static final int ROUNDS = 2;

  /** Returns how many sets it wrote. The file appears only once it is whole. */
  long write(Client client, PrintWriter notes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + " is a folder; give --to the name of a file");
    }
    try (ScratchStore scratch = ScratchStore.temporary()) {
      PrefixedStore tables = new PrefixedStore(scratch, "");
      if (!awaitOwedSets(client, new OwedSets(feed, tables.in("work")))) {
        notes.println(
            "warning: the service is not getting on with this feed, so some sets may be missing or old");
      }
      PrefixedStore sets = read(client, tables.in("sets"));
      Files.createDirectories(file.toAbsolutePath().getParent());
      Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
      LongAdder count = new LongAdder();
      try (RowWriter rows = new RowWriter(partial)) {
        Consumer<Selection> writer =
            file.toString().toLowerCase(Locale.ROOT).endsWith(".csv")
                ? beginCsv(sets, rows)
                : set -> rows.json(RecordJson.toTree(set));
        sets.forEach(
            (key, stored) -> {
              writer.accept(StoredFormat.SELECTION.read(stored));
              count.increment();
            });
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      return count.sum();
    }
  }

  /** Waits for the sets that the input so far calls for; false if those have stopped coming. */
  private static boolean awaitOwedSets(Client client, OwedSets owed) {
    Duration patience = client.awaitService() ? client.patience() : Duration.ZERO;
    Consumer<ConsumerRecord<byte[], byte[]>> sink =
        record -> owed.take(record.partition(), TopicReader.key(record), record.value());
    try (Tail changelog = client.changelog(UserContext.STORE);
        Progress progress = Progress.bar("waiting for sets")) {
      changelog.readToEnd(sink, () -> false, progress);
      for (int round = 0; round < ROUNDS; round++) {
        owed.awaitAll();
        double all = owed.stillAwaited();
        Instant deadline = Instant.now().plus(patience);
        while (owed.stillAwaited() > 0) {
          long before = owed.changes();
          changelog.poll(Duration.ofMillis(100)).forEach(sink);
          progress.reached(1 - owed.stillAwaited() / all);
          if (owed.changes() > before) {
            deadline = Instant.now().plus(patience);
          } else if (Instant.now().isAfter(deadline)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** The users' sets or, if there are none, the shared one. */
  private PrefixedStore read(Client client, PrefixedStore all) {
    String shared = feed.toString();
    try (TopicReader<Selection> reader = client.selectionReader();
        Progress progress = Progress.bar("reading sets")) {
      reader.forEach(
          key -> key.equals(shared) || key.startsWith(shared + "/"),
          progress,
          entry ->
              all.put(
                  entry.key(),
                  entry.value() == null ? null : StoredFormat.SELECTION.write(entry.value())));
    }
    if (all.keyFrom("") == null) {
      throw new IllegalArgumentException(
          "the feed "
              + Printable.quoted(shared)
              + " has no sets; 'medley feed list' shows the feeds");
    }
    return all.in(shared).keyFrom("") == null ? all : all.in(shared);
  }

  /** Writes the header, and returns what writes a row for each member of a set. */
  private static Consumer<Selection> beginCsv(PrefixedStore sets, RowWriter rows) {
    SortedSet<String> attributes = new TreeSet<>();
    sets.forEach(
        (key, stored) ->
            attributes.addAll(SelectionFormat.attributeNames(StoredFormat.SELECTION.read(stored))));
    csv(rows, "user", "url", SelectionFormat.csvHeader(attributes));
    return set -> {
      for (int place = 0; place < set.getItems().size(); place++) {
        SelectedItem item = set.getItems().get(place);
        csv(
            rows,
            set.getUser(),
            item.getUrl(),
            SelectionFormat.csvCells(place + 1, item, attributes));
      }
    };
  }

  private static void csv(
      RowWriter rows, @Nullable String first, @Nullable String last, List<Object> between) {
    List<Object> cells = new ArrayList<>(between);
    cells.add(0, SelectionFormat.inert(Objects.requireNonNullElse(first, "")));
    cells.add(SelectionFormat.inert(Objects.requireNonNullElse(last, "")));
    rows.line(CSVFormat.DEFAULT.format(cells.toArray()).getBytes(UTF_8));
  }
}
