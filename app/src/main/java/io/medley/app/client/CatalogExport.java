package io.medley.app.client;

import io.medley.app.client.ExportFiles.ErasureRow;
import io.medley.app.client.ExportFiles.Manifest;
import io.medley.schemas.Feed;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.CatalogCopy;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.plan.ErasurePage.Origin;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.ScratchStore;
import io.medley.topology.users.StoredUsers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Writes a catalogue to a folder. The manifest says that the folder is whole only once it is. */
final class CatalogExport {
  private final String catalog;
  private final Path folder;
  private final Map<String, Long> rows = new LinkedHashMap<>();
  private boolean anyTextToEmbed;

  /** Refuses a folder that holds anything but an export that was cut short. */
  CatalogExport(String catalog, Path folder) throws IOException {
    this.catalog = catalog;
    this.folder = folder;
    if (Files.exists(folder)
        && !(ExportFolder.isAt(folder) && Manifest.of(folder).rows() == null)) {
      try (Stream<Path> files =
          Files.isDirectory(folder) ? Files.list(folder) : Stream.of(folder)) {
        if (files.findAny().isPresent()) {
          throw new IllegalArgumentException(
              folder + " is not an empty folder; give --to a new one");
        }
      }
    }
  }

  /** Returns what was written, in words. */
  String write(Client client) throws IOException {
    String began = Instant.now().toString();
    Files.createDirectories(folder);
    writeManifest(new Manifest(ExportFiles.FORMAT, began, null, false));
    Path work = folder.resolve(".copy");
    Utils.delete(work.toFile());
    try (ScratchStore scratch = new ScratchStore(work)) {
      CatalogReader reader = new CatalogReader(client, catalog, new PrefixedStore(scratch, ""));
      CatalogCopy copy = reader.allButUsers();
      if (!copy.holdsAnything()) {
        Files.delete(folder.resolve(ExportFiles.MANIFEST));
        throw new IllegalArgumentException("there is no catalogue " + Printable.quoted(catalog));
      }
      Map<String, Feed> feeds = copy.feeds();
      try (RowWriter file = new RowWriter(folder.resolve(ExportFiles.DEFINITIONS))) {
        file.line(new Definitions(catalog, copy.settings(), feeds).toJson());
      }
      writeItems(copy);
      // Last, so that few erasures come too late for the export.
      reader.addUsers(copy);
      writeUsers(copy.users(), CatalogRules.feedbackRules(copy.settings()));
      writeManifest(
          new Manifest(ExportFiles.FORMAT, began, rows, anyTextToEmbed && !copy.embeds()));
      return String.format(
          Locale.ROOT,
          "%,d items, %,d events, %,d impressions, %,d erasures and %,d feeds",
          rows.get(ExportFiles.ITEMS),
          rows.get(ExportFiles.FEEDBACK),
          rows.get(ExportFiles.IMPRESSIONS),
          rows.get(ExportFiles.ERASURES),
          feeds.size());
    }
  }

  private void writeItems(CatalogCopy copy) throws IOException {
    LongAdder all = new LongAdder();
    copy.forEachId(id -> all.increment());
    try (Progress progress = Progress.bar("writing items")) {
      writeRows(
          ExportFiles.ITEMS,
          file ->
              copy.forEachItem(
                  (id, item) -> {
                    file.json("id", id, item);
                    anyTextToEmbed |= item.getFeatures().isEmpty() && item.getDescription() != null;
                    progress.reached(file.rows() / all.doubleValue());
                  }));
    }
    writeRows(ExportFiles.VECTORS, file -> copy.forEachVector(file::json));
  }

  private void writeUsers(List<StoredUsers> partitions, FeedbackRules rules) throws IOException {
    try (Progress progress = Progress.bar("writing feedback");
        RowWriter feedback = new RowWriter(folder.resolve(ExportFiles.FEEDBACK));
        RowWriter impressions = new RowWriter(folder.resolve(ExportFiles.IMPRESSIONS))) {
      UserExport export = new UserExport(rules, feedback, impressions);
      for (int done = 0; done < partitions.size(); done++) {
        progress.reached((double) done / partitions.size());
        StoredUsers users = partitions.get(done);
        users.forEachUser(
            catalog, user -> export.write(user.name(), users.history(user), users.timeline(user)));
      }
      rows.put(ExportFiles.FEEDBACK, feedback.rows());
      rows.put(ExportFiles.IMPRESSIONS, impressions.rows());
    }
    writeRows(
        ExportFiles.MERGES,
        file -> partitions.forEach(users -> users.forEachMerge(catalog, file::json)));
    writeRows(ExportFiles.ERASURES, file -> writeErasures(partitions, file));
  }

  /** A table that came with an earlier export is on every partition, and is written once. */
  private void writeErasures(List<StoredUsers> partitions, RowWriter file) {
    Set<Origin> written = new HashSet<>();
    for (StoredUsers users : partitions) {
      for (Origin origin : users.erasureOrigins(catalog)) {
        if (written.add(origin)) {
          users.forEachErasure(
              catalog, origin, erasure -> file.json(ErasureRow.of(origin, erasure)));
        }
      }
    }
  }

  private void writeRows(String name, Consumer<RowWriter> content) throws IOException {
    try (RowWriter file = new RowWriter(folder.resolve(name))) {
      content.accept(file);
      rows.put(name, file.rows());
    }
  }

  private void writeManifest(Manifest manifest) throws IOException {
    try (RowWriter file = new RowWriter(folder.resolve(ExportFiles.MANIFEST))) {
      file.json(manifest);
    }
  }
}
