package io.medley.compatibility;

import static io.medley.compatibility.RunningService.JSON;
import static io.medley.compatibility.SampleData.ids;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * What the first release could not store. {@code books} has embedded vectors, event weights and
 * named events. {@code archive} is split.
 */
final class ConfiguredCatalogs {
  /** The keys that get sets: three shared ones, and two users'. */
  static final int SETS = 5;

  private static final String BOOKS = "/api/catalogs/books";
  private static final String ARCHIVE = "/api/catalogs/archive";
  private static final String ANNS_BOOKS = "/api/selections/books/mine?user=ann";
  private static final String BEST_OF_ARCHIVE = "/api/selections/archive/best";
  private static final String BOBS_ARCHIVE = "/api/selections/archive/mine?user=bob";
  private static final List<String> TITLES =
      List.of("Baking bread", "Cakes and pies", "Sailing", "Rowing a boat", "Roman history");
  private static final int FILMS = 40;

  private ConfiguredCatalogs() {}

  /** Returns once every set has been published. */
  static void fill(RunningService service) throws Exception {
    service.write("PUT", BOOKS, "{'embed':'text','events':{'borrowed':3,'gave_up':-2}}");
    service.write("PUT", ARCHIVE, "{'shards':3}");
    service.awaitAnswer(BOOKS, catalog -> catalog.at("/settings/events").size() == 2);
    List<String> books =
        IntStream.range(0, TITLES.size())
            .mapToObj(i -> "{'id':'b%d','title':'%s'}".formatted(i, TITLES.get(i)))
            .toList();
    service.write("POST", BOOKS + "/items", books.toString());
    service.write(
        "POST",
        ARCHIVE + "/items",
        IntStream.range(0, FILMS).mapToObj(SampleData::film).toList().toString());
    service.write(
        "POST",
        BOOKS + "/feedback",
        "[{'user':'ann','item':'b0','event':'borrowed','eventId':'e1'},"
            + "{'user':'ann','item':'b2','event':'gave_up'}]");
    service.write("PUT", BOOKS + "/feeds/mine", "{'personal':true,'diversity':0}");
    service.awaitAnswer(ANNS_BOOKS, set -> set.hasNonNull("user") && ids(set).size() == 3);
    service.awaitAnswer(ARCHIVE, catalog -> catalog.path("items").asInt() == FILMS);
    service.write(
        "POST", ARCHIVE + "/feedback", "[{'user':'bob','item':'f1'},{'user':'bob','item':'f2'}]");
    service.write("PUT", ARCHIVE + "/feeds/mine", "{'personal':true,'size':%s}".formatted(FILMS));
    service.awaitAnswer(
        BOBS_ARCHIVE, set -> set.hasNonNull("user") && ids(set).size() == FILMS - 2);
    service.write("PUT", ARCHIVE + "/feeds/best", "{'size':5,'objective':'graph-cut'}");
    service.awaitAnswer(BEST_OF_ARCHIVE, set -> set.path("catalogSize").asInt() == FILMS);
  }

  static Set<String> contents(RunningService service) throws Exception {
    Set<String> facts = new TreeSet<>();
    for (String path : List.of(BOOKS, BOOKS + "/items", ARCHIVE, ARCHIVE + "/items")) {
      facts.addAll(Facts.values(path, service.get(path)));
    }
    facts.add("the archive's best are " + ids(service.get(BEST_OF_ARCHIVE)));
    // The value of a graph cut sums over every embedded vector.
    String cut = service.send("POST", BOOKS + "/preview", "{'objective':'graph-cut'}").body();
    facts.add("the books' graph cut is " + JSON.readTree(cut).at("/selection/value"));
    return facts;
  }

  /** Waits, since a split catalogue's owner first has to hear from its shards again. */
  static void awaitContents(RunningService service, Set<String> stored) {
    RunningService.patiently()
        .untilAsserted(() -> assertThat(contents(service)).containsAll(stored));
  }

  static void assertThatChangesReachTheirSets(RunningService service) throws Exception {
    service.write("POST", ARCHIVE + "/feedback", "{'user':'bob','item':'f3'}");
    assertThat(ids(service.awaitAnswer(BOBS_ARCHIVE, set -> !ids(set).contains("f3"))))
        .hasSize(FILMS - 3)
        .doesNotContain("f1", "f2");

    service.write("POST", BOOKS + "/items", "[{'id':'b9','title':'Baking sourdough bread'}]");
    JsonNode books = service.awaitAnswer(ANNS_BOOKS, set -> ids(set).contains("b9"));
    assertThat(ids(books)).doesNotContain("b0", "b2");
    service.write("DELETE", BOOKS + "/feedback?user=ann&item=b2&event=gave_up", "");
    service.awaitAnswer(ANNS_BOOKS, set -> ids(set).contains("b2") && !ids(set).contains("b0"));

    String member = ids(service.get(BEST_OF_ARCHIVE)).get(0);
    service.write("DELETE", ARCHIVE + "/items/" + member, "");
    assertThat(ids(service.awaitAnswer(BEST_OF_ARCHIVE, set -> !ids(set).contains(member))))
        .hasSize(5);
  }
}
