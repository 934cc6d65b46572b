package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.medley.app.client.ExportFiles.Manifest;
import io.medley.embedders.Embedders;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.codec.RecordJson;
import io.medley.tables.FeedbackSource;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.tables.ReadCounts;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;

/** Reads an export's folder. Its rows are records, so no column has to be guessed. */
final class ExportFolder implements ItemSource {
  /** Reads one row. */
  interface RowReader {
    void read(byte[] json) throws IOException;
  }

  private final Path folder;
  private final Manifest manifest;
  private final Map<String, Long> rows;

  ExportFolder(Path folder) throws IOException {
    this.folder = folder;
    manifest = Manifest.of(folder);
    if (manifest.rows() == null) {
      throw new IllegalArgumentException(
          folder + " is an export that was cut short; export the catalogue again");
    }
    rows = manifest.rows();
  }

  static boolean isAt(Path path) {
    return Files.isRegularFile(path.resolve(ExportFiles.MANIFEST));
  }

  /** The settings and the feeds, for a catalogue of this name. */
  Definitions definitions(String catalog) {
    Definitions read = Definitions.read(folder.resolve(ExportFiles.DEFINITIONS), catalog);
    CatalogSettings settings = read.settings();
    if (manifest.learnsDespiteText() && settings != null && settings.getEmbed() == null) {
      // The items will come before their feedback, and so would be embedded.
      settings.setEmbed(Embedders.NONE);
    }
    return read;
  }

  boolean hasItems() {
    return rowsIn(ExportFiles.ITEMS) > 0;
  }

  @Override
  public String description() {
    return Printable.of(folder + ": an export of " + manifest.exportedAt());
  }

  /** Unknown before the items are read; the service holds each against the first. */
  @Override
  public int dimension() {
    return 0;
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    return records(ExportFiles.ITEMS, "id", Item.class, progress, sink);
  }

  @Override
  public Optional<FeedbackSource> feedback() {
    return Optional.of(
        new FeedbackSource() {
          @Override
          public String description() {
            return ExportFolder.this.description();
          }

          @Override
          public ReadCounts read(Progress progress, BiConsumer<String, Feedback> sink) {
            return records(ExportFiles.FEEDBACK, "user", Feedback.class, progress, sink);
          }
        });
  }

  /** Hands over each row of a file, and refuses one that is not as long as the manifest says. */
  long forEachRow(String name, Progress progress, RowReader reader) {
    Path file = folder.resolve(name);
    long count = 0;
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        count++;
        reader.read(line.getBytes(UTF_8));
        progress.reached(Math.min(1, (double) count / rowsIn(name)));
      }
    } catch (JsonProcessingException | CharacterCodingException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "%s line %s: %s".formatted(file, count, e.getMessage()), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (count != rowsIn(name)) {
      throw new IllegalArgumentException(
          "%s has %s rows, but %s says %s; copy it again, or if you have edited it, change that number"
              .formatted(file, count, ExportFiles.MANIFEST, rowsIn(name)));
    }
    return count;
  }

  private <T extends SpecificRecord> ReadCounts records(
      String name, String keyField, Class<T> type, Progress progress, BiConsumer<String, T> sink) {
    long count =
        forEachRow(
            name,
            progress,
            json -> {
              Map.Entry<String, T> row = RecordJson.readKeyed(json, keyField, type);
              sink.accept(row.getKey(), row.getValue());
            });
    return new ReadCounts(count, 0, List.of());
  }

  long rowsIn(String name) {
    return rows.getOrDefault(name, 0L);
  }
}
