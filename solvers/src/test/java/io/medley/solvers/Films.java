package io.medley.solvers;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.solvers.catalog.CatalogItem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The MovieLens films of the data folder. */
public final class Films {
  public static final String ALL = "movies-25d.csv";
  public static final String THREE_GENRES = "movies-25d-3genres.csv";
  private static final Map<String, List<CatalogItem>> READ = new HashMap<>();

  private Films() {}

  public static List<CatalogItem> in(String file) {
    Path path = Path.of(System.getProperty("medley.data"), file);
    assumeTrue(Files.exists(path) || System.getenv("CI") != null, path + " is missing");
    return READ.computeIfAbsent(file, name -> read(path));
  }

  private static List<CatalogItem> read(Path path) {
    try (CSVParser parser = CSVParser.parse(path, StandardCharsets.UTF_8, CSVFormat.DEFAULT)) {
      return parser.stream().skip(1).map(Films::film).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CatalogItem film(CSVRecord row) {
    float[] features = new float[row.size() - 3];
    for (int i = 0; i < features.length; i++) {
      features[i] = Float.parseFloat(row.get(i + 3));
    }
    List<String> genres =
        Arrays.stream(row.get(2).split("\\|"))
            .filter(g -> !g.isEmpty() && !g.startsWith("("))
            .toList();
    return CatalogItem.of(row.get(0), genres, features);
  }
}
