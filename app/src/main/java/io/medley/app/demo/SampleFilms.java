package io.medley.app.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.files.ItemSource;
import io.medley.app.files.Progress;
import io.medley.app.files.Tally;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The bundled films. Their features and scores are made up here, the same on every run. */
final class SampleFilms implements ItemSource {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setCommentMarker('#').setHeader().get();
  private static final int FIRST_YEAR = 1920;
  private static final double YEARS = 105;

  private final List<CSVRecord> films = films();
  private final List<String> genres =
      films.stream().flatMap(film -> genres(film).stream()).distinct().toList();

  @Override
  public int dimension() {
    return genres.size() + 2;
  }

  @Override
  public String description() {
    return "A sample of well-known films: the genres are model-labelled, and the features and"
        + " scores are generated. Use --data PATH for your own items.";
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Item> sink) {
    Random random = new Random(0);
    for (CSVRecord film : films) {
      Item item =
          Item.newBuilder()
              .setTitle(film.get("title") + " (" + film.get("year") + ")")
              .setLabels(genres(film))
              .setFeatures(Features.of(features(film, random)))
              .setScore(3 + 2 * random.nextDouble())
              .build();
      sink.accept(Long.toString(film.getRecordNumber()), item);
    }
    return new Tally(films.size(), 0, List.of());
  }

  /** Films are alike when they share genres and an era. */
  private float[] features(CSVRecord film, Random random) {
    float[] features = new float[dimension()];
    List<String> own = genres(film);
    for (int i = 0; i < genres.size(); i++) {
      double share = own.contains(genres.get(i)) ? 1 / Math.sqrt(own.size()) : 0;
      features[i] = (float) (share + 0.08 * random.nextGaussian());
    }
    double era = Math.PI * (Integer.parseInt(film.get("year")) - FIRST_YEAR) / YEARS;
    features[genres.size()] = (float) (0.6 * Math.cos(era));
    features[genres.size() + 1] = (float) (0.6 * Math.sin(era));
    return features;
  }

  private static List<String> genres(CSVRecord film) {
    return List.of(film.get("genres").split("\\|"));
  }

  private static List<CSVRecord> films() {
    try (CSVParser parser =
        FORMAT.parse(
            new InputStreamReader(SampleFilms.class.getResourceAsStream("films.csv"), UTF_8))) {
      return parser.getRecords();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
