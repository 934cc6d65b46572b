package io.medley.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Fills a service with one of everything that it stores. The catalogue {@code films} has supplied
 * features and shared feeds. {@code shop} learns its features and has a personal feed.
 */
final class SampleData {
  static final String FILMS = "/api/catalogs/films";
  static final String SHOP = "/api/catalogs/shop";
  static final int USERS = 12;

  private static final int ITEMS = 30;
  private static final String PNG_START = "iVBORw0KGgoAAAANSUhEUg==";

  private SampleData() {}

  /** Returns once every set has been published. */
  static void fill(RunningService service) throws Exception {
    StringJoiner films = new StringJoiner(",", "[", "]");
    StringJoiner goods = new StringJoiner(",", "[", "]");
    for (int i = 0; i < ITEMS; i++) {
      films.add(film(i));
      goods.add("{'id':'g%d','title':'Good %d','labels':['aisle%d']}".formatted(i, i, i % 3));
    }
    service.write("POST", FILMS + "/items", films.toString());
    service.write("POST", SHOP + "/items", goods.toString());
    service.write("POST", SHOP + "/feedback", feedback());
    service.awaitAnswer(FILMS, catalog -> catalog.path("items").asInt() == ITEMS);
    service.awaitAnswer(SHOP, catalog -> catalog.path("items").asInt() == ITEMS);

    service.write(
        "PUT",
        FILMS + "/feeds/home",
        "{'size':5,'objective':'graph-cut','limits':{'*':2},'atLeast':{'genre0':1},'pin':['f3'],"
            + "'exclude':['f4'],'budget':100,'seed':7,'maxChanges':2,'interval':'100ms'}");
    service.write("PUT", FILMS + "/feeds/varied", "{'size':4,'interval':'100ms'}");
    service.write("PUT", SHOP + "/feeds/mine", "{'size':4,'personal':true,'interval':'100ms'}");
    for (String feed : List.of("films/home", "films/varied", "shop/mine")) {
      service.awaitAnswer("/api/selections/" + feed, set -> !ids(set).isEmpty());
    }
    // Only a learned model makes the goods resemble each other.
    service.awaitAnswer("/api/selections/shop/mine", set -> set.path("coverage").asDouble() > 0.3);
    for (int user = 0; user < USERS; user++) {
      service.awaitAnswer(personalSet("u" + user), set -> set.hasNonNull("user"));
    }
  }

  static String film(int i) {
    return ("{'id':'f%s','title':'Film é %s','labels':['genre%s'],'features':[%s,%s,1],'score':%s,"
            + "'cost':1.5,'url':'/films/%s','thumbnail':'%s','expiresAt':4102444800000}")
        .formatted(i, i, i % 4, Math.sin(i), Math.cos(2 * i), i % 7, i, PNG_START);
  }

  static String personalSet(String user) {
    return "/api/selections/shop/mine?user=" + user;
  }

  /** The goods that a user has met: all from one aisle. */
  static List<String> history(int user) {
    return IntStream.range(0, 5).mapToObj(n -> "g" + (user + 3 * n) % ITEMS).toList();
  }

  static List<String> ids(JsonNode selection) {
    return selection.path("items").findValuesAsText("id");
  }

  private static String feedback() {
    List<String> kinds =
        List.of("'LIKE'", "'VIEW'", "'RATING','value':4.5", "'RATING','value':5", "'DISLIKE'");
    List<String> events = new ArrayList<>();
    for (int user = 0; user < USERS; user++) {
      for (int n = 0; n < kinds.size(); n++) {
        events.add(
            "{'user':'u%s','item':'%s','kind':%s,'timestamp':%s}"
                .formatted(user, history(user).get(n), kinds.get(n), 1_700_000_000_000L + n));
      }
    }
    return events.toString();
  }
}
