package io.medley.app.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Item;
import io.medley.tables.DescribedSource;
import io.medley.tables.Progress;
import io.medley.tables.ReadCounts;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The bundled films. The service embeds their descriptions; their scores are made up. */
final class SampleFilms implements DescribedSource {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setCommentMarker('#').setHeader().get();

  private final List<CSVRecord> films = films();

  @Override
  public int dimension() {
    return 0;
  }

  @Override
  public boolean hasText() {
    return true;
  }

  @Override
  public String description() {
    return "A sample of well-known films: the genres are model-labelled, the descriptions model-written and the"
        + " scores generated. Films are alike when their descriptions are. Use --data PATH for your own items.";
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    Random random = new Random(0);
    for (CSVRecord film : films) {
      Item item =
          Item.newBuilder()
              .setTitle(film.get("title") + " (" + film.get("year") + ")")
              .setLabels(genres(film))
              .setDescription(film.get("description"))
              .setScore(3 + 2 * random.nextDouble())
              .setAttributes(Map.of("year", Long.valueOf(film.get("year"))))
              .build();
      sink.accept(Long.toString(film.getRecordNumber()), item);
    }
    return new ReadCounts(films.size(), 0, List.of());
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
