package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.RealData;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Readability;
import io.medley.search.SearchIndex;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.tables.FileOptions;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real titles as people type them. The property {@code medley.titles} says how many are tried, and
 * {@code medley.embed} what embeds descriptions. Users get {@code text}, which takes a minute more.
 */
@Tag("long")
class RealTitlesTest {
  private static final int TRIED = Integer.getInteger("medley.titles", 100);
  private static final int LETTERS_TYPED = 9;

  private Library library;
  private SearchIndex index;
  private Recommender recommender;
  private Embedder embedder;

  @ParameterizedTest
  @CsvSource({
    "netflix_titles.csv, true",
    "movielens-small, false",
    "online-retail/items.csv, false"
  })
  void aTitleIsFoundWholeBegunOrWithALetterDropped(String file, boolean hasDescriptions) {
    read(file, hasDescriptions ? System.getProperty("medley.embed", "words") : null);
    List<String> titles =
        new ArrayList<>(
            library.items().snapshot().items().stream().map(CatalogItem::title).toList());
    titles.removeIf(title -> title.codePoints().noneMatch(Character::isLetter));
    Random random = new Random(Long.getLong("medley.seed", 1));
    Collections.shuffle(titles, random);
    List<String> tried = titles.subList(0, TRIED);
    List<String> toldByTheirStart =
        tried.stream()
            .filter(title -> titles.stream().filter(other -> startsAs(other, title)).count() <= 5)
            .toList();

    double whole = share(tried, title -> isFound(title, title, 1));
    double begun = share(toldByTheirStart, title -> isFound(title, start(title), 5));
    double slipped = share(tried, title -> isFound(title, withoutALetter(title, random), 3));

    System.out.printf("%s: whole %.3f, begun %.3f, slipped %.3f%n", file, whole, begun, slipped);
    assertThat(whole).isGreaterThanOrEqualTo(0.99);
    assertThat(begun).isGreaterThanOrEqualTo(0.95);
    assertThat(slipped).isGreaterThanOrEqualTo(0.95);
  }

  @AfterEach
  void close() {
    index.close();
    if (embedder != null) {
      embedder.close();
    }
  }

  private void read(String file, String embed) {
    embedder = embed == null ? null : Embedders.open(embed, Assertions::fail);
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    library =
        new Library(
            RealData.path(file),
            null,
            new FileOptions(),
            embed,
            Catalog.DEFAULT_AUDIENCE_LIMIT,
            silent);
    index = library.index();
    Options options = Options.builder().build();
    var catalog = library.readItems(options, warning -> {});
    if (library.hasRatings()) {
      library.learnFrom(library.readHistories(History.DEFAULT_LIMIT));
    }
    recommender = catalog.recommender(options);
  }

  private boolean isFound(String title, String typed, int withinFirst) {
    if (typed.isBlank()) {
      return false;
    }
    Request search = Request.EMPTY.keywords(index.keywords(typed, Readability::isEnglish));
    if (embedder != null) {
      search = search.query(Embedders.vectorOfQuery(embedder, typed));
    }
    return recommender.recommend(search).ids().stream()
        .limit(withinFirst)
        .anyMatch(id -> library.nameOf(id).equals(title));
  }

  private static double share(List<String> titles, Predicate<String> found) {
    return (double) titles.stream().filter(found).count() / titles.size();
  }

  private static boolean startsAs(String other, String title) {
    return other.regionMatches(true, 0, title, 0, start(title).length());
  }

  private static String start(String title) {
    return title.substring(0, Math.min(title.length(), LETTERS_TYPED));
  }

  private static String withoutALetter(String title, Random random) {
    int[] letters =
        IntStream.range(0, title.length())
            .filter(at -> Character.isLetter(title.charAt(at)))
            .toArray();
    return new StringBuilder(title)
        .deleteCharAt(letters[random.nextInt(letters.length)])
        .toString();
  }
}
