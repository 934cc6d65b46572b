package io.medley.app.files;

import io.medley.schemas.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A table of id, title, labels and features. */
final class TableItems implements ItemSource {
  private final Path path;

  TableItems(Path path) {
    this.path = path;
  }

  @Override
  public String description() {
    return Printable.of(path + ": id, title, labels, features");
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Item> sink) {
    long count = 0;
    try (CSVParser rows = CSVFormat.DEFAULT.parse(Files.newBufferedReader(path))) {
      for (CSVRecord row : rows) {
        if (row.getRecordNumber() > 1) {
          List<String> labels = new ArrayList<>(Arrays.asList(row.get(2).split("\\|", -1)));
          labels.removeAll(List.of("", "(no genres listed)"));
          List<Float> features = row.stream().skip(3).map(Float::valueOf).toList();
          sink.accept(
              row.get(0),
              Item.newBuilder()
                  .setTitle(row.get(1))
                  .setLabels(labels)
                  .setFeatures(features)
                  .build());
          count++;
        }
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + path, e);
    }
    return new Tally(count, 0, List.of());
  }
}
