package io.medley.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.shown.ImpressionLog;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.ShownList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a search finds, through a recommender. */
class SearchTest {
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Map<String, String> descriptions = new HashMap<>();
  private final SearchIndex index = SearchIndex.inMemory(descriptions::get);

  @AfterEach
  void close() {
    index.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "the matrix | matrix reloaded",
        "matrix rel | reloaded",
        "matirx reloaded | reloaded",
        "AMELIE | amelie",
        "casblanca | casablanca",
        "casblan | casablanca",
        "the matrix rle | reloaded",
        "schindlers lsi | schindler",
        "mountia | aurora",
        "tent muonta | aurora",
        "深烘咖豆 | coffee",
        "casa blanca | casablanca",
        "schindlers list | schindler",
        "spiderman | spider",
        "wh1000xm4 | phones",
        "WH-1000 | phones",
        "ab-7734-x | AB-7734-X",
        "ab7734 | AB-7734-X",
        "tents | aurora",
        "mountai | aurora",
        "nordwand | aurora",
        "outdoor | aurora",
        "咖啡 | coffee",
        "我想买咖啡 | coffee",
        "ｺｰﾋｰ | japanese",
        "커피 | korean",
        "กาแฟ | thai",
        "елка | russian",
        "$ | dollar",
        "tea | green teapot",
        "model 13 | ",
        "88812 | ",
        "qwzx plorf tent | ",
        "* | "
      })
  void findsWhatWasTypedAndNothingElse(String text, String ids) {
    stock();

    assertThat(search(text).ids()).isEqualTo(ids == null ? List.of() : List.of(ids.split(" ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "xm4 | phones",
        "wh 1000 xm4 | phones",
        "WH1000 XM4 | phones",
        "m8 bolt | bolt",
        "M8 x 40 | bolt",
        "din933 | bolt",
        "256 gb | laptop",
        "mac book | laptop",
        "qe 55 q80 | QE55Q80",
        "WH-1000XM3 | ",
        "m6 bolt | ",
        "din934 | "
      })
  void itDoesNotMatterWhereACodeOrAWordIsCut(String text, String id) {
    put("phones", "Headphones WH-1000XM4", "");
    put("newer", "Headphones WH-1000XM5", "");
    put("bolt", "Hex bolt M8x40", "Made to DIN 933");
    put("laptop", "MacBook Air", "It stores 256GB");
    put("QE55Q80", "Television", "");

    assertThat(search(text).ids()).isEqualTo(id == null ? List.of() : List.of(id));
  }

  @Test
  void aSlipIsForgivenInTheLongestUnfinishedText() {
    String title = "ёжик идёт через тёмный осенний лес домой";
    put("long", title + " один", "");

    assertThat(search(title.replace("домой", "дмо")).ids()).containsExactly("long");
  }

  @Test
  void aTitleThatStartsWithANumberComesBeforeTheItemWithThatSerialNumber() {
    put("924", "2001: A Space Odyssey (1968)", "");
    put("2001", "Lethal Weapon 2 (1989)", "");
    put("4306", "Shrek (2001)", "");
    put("1989", "Friday the 13th", "");

    assertThat(search("2001").ids()).containsExactly("924", "2001", "4306");
    assertThat(search("1989").ids()).containsExactly("1989", "2001");
  }

  @Test
  void aRealWordIsNoSlipForAWordOfADescriptionOrTheStartOfATitle() {
    put("throw", "Throw", "A blanket with a fringe");
    put("game", "Frigate bridge", "");
    put("chair", "Oak chair", "");
    Set<String> english = Set.of("fridge", "frigga", "char");

    assertThat(searchWith(english, "fridge").ids()).isEmpty();
    assertThat(searchWith(english, "frigga").ids()).isEmpty();
    assertThat(searchWith(english, "frigne").ids()).containsExactly("throw");
    assertThat(searchWith(english, "char").ids()).containsExactly("chair");
  }

  @Test
  void whatARealWordMeansComesBeforeWhatItMayBeASlipFor() {
    catalog.put(CatalogItem.of("toy", List.of(), 0, 1).withTitle("Toy coach"));
    catalog.put(CatalogItem.of("sofa", List.of(), 1, 0).withTitle("Sofa"));
    Request couch = Request.EMPTY.keywords(index.keywords("couch", "couch"::equals));

    assertThat(recommend(couch.query(new float[] {1, 0})).ids()).containsExactly("sofa", "toy");
  }

  @Test
  void aDigitFindsARomanNumeralInATitle() {
    put("second", "Rocky II (1979)", "");
    put("third", "Rocky III (1982)", "");
    put("late", "Rocky Balboa (2006)", "");

    assertThat(search("rocky 2").ids()).containsExactly("second");
    assertThat(search("rocky iii").ids()).startsWith("third");
  }

  @Test
  void aShortLastWordIsFinishedIfAnItemHasTheTextAsItStands() {
    put("alien", "Alien", "", "Sci-Fi");
    put("fight", "Sci Club Fight", "", "Drama");

    assertThat(search("sci-fi").ids()).containsExactly("alien");
    assertThat(search("club fi").ids()).containsExactly("fight");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"+green -tea", "gre*en~", "\"green tea\"^2", "green && (tea", "/green/ t?a"})
  void noSignIsAnOperator(String text) {
    stock();

    assertThat(search(text).ids()).isEqualTo(search(text.replaceAll("\\W+", " ").strip()).ids());
    assertThat(search("title:matrix").ids()).isEmpty();
  }

  @Test
  void theLongestTextOfDifferentWordsIsAnswered() {
    stock();
    String text = IntStream.range(0, 1_500).mapToObj(i -> "w" + i).collect(Collectors.joining(" "));

    assertThat(search(text).shortfall()).endsWith("nothing matches the query");
  }

  @Test
  void ofTitlesThatDifferOnlyInCaseOrSignsTheOneThatWasTypedIsFirst() {
    List<String> titles = List.of("Love Story", "LOVE STORY", "Love, Story!");
    titles.forEach(title -> put("id" + titles.indexOf(title), title, ""));

    for (String title : titles) {
      assertThat(search(title).ids()).hasSize(3).startsWith("id" + titles.indexOf(title));
    }
  }

  @Test
  void aReasonNamesTheFieldsThatMatched() {
    stock();

    assertThat(search("aurora tent outdoor").picks().get(0).because())
        .isEqualTo(
            new Because("query", List.of(), List.of("title", "id", "labels", "description")));
  }

  @Test
  void anExactTitleIsFirstEvenWithoutAVectorAndAmongBetterScores() {
    catalog.put(CatalogItem.of("new", List.of(), 0, 0).withTitle("Heat").withScore(0.0));
    for (int i = 0; i < 12; i++) {
      catalog.put(CatalogItem.of("old" + i, List.of(), 1, i).withTitle("City Heat").withScore(9.0));
    }

    assertThat(search("heat", Options.builder().size(3).diversity(1)).ids())
        .hasSize(3)
        .startsWith("new");
    assertThat(search("heat", Options.builder().size(3).place("old1", 1)).ids())
        .startsWith("old1", "new");
    assertThat(search("heat", Options.builder().size(1).pin("old1")).ids()).containsExactly("old1");
    assertThat(search("heat", Options.builder().exclude("new")).ids()).doesNotContain("new");
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 20_100})
  void aLimitHoldsMatchesBackAndNeverPads(int backpacks) {
    for (int i = 0; i < backpacks; i++) {
      put("pack" + i, "Backpack", "", "Bags");
    }
    put("toy", "Doll backpack", "", "Toys");
    put("scarf", "Scarf", "", "Clothes");

    Solution set = search("backpack", Options.builder().size(10).limit("*", 3));

    assertThat(set.ids()).hasSize(4).contains("toy").doesNotContain("scarf");
    assertThat(set.shortfall())
        .contains("limit Bags=3")
        .matches(backpacks == 7 ? ".*; 4 more matches are held back" : ".*; at least \\d+ more.*");
    assertThat(set.warnings()).isEmpty();
  }

  @Test
  void aMereMentionComesAfterAllBetterMatchesAndNotInTheirPlace() {
    for (int i = 0; i < 6; i++) {
      put("pack" + i, "Blue backpack", "", "Bags");
    }
    put("keys", "Keyboard", "It fits in a backpack", "Music");

    assertThat(search("backpack", Options.builder().size(5).limit("*", 3)).ids())
        .hasSize(3)
        .doesNotContain("keys");
    assertThat(search("backpack").ids()).hasSize(7).endsWith("keys");
  }

  @Test
  void wordsOfAnyLengthCanBeIndexedAndSought() {
    String chinese =
        IntStream.range(0, 300)
            .mapToObj(i -> Character.toString(0x4E00 + 37 * i))
            .collect(Collectors.joining());
    put("ligatures", "ﬃ".repeat(20_000), "kettle " + "ﬃ".repeat(20_000));
    put("long", chinese, "");

    assertThat(search("kettle").ids()).containsExactly("ligatures");
    assertThat(search(chinese.substring(1)).ids()).containsExactly("long");
    assertThat(search("x".repeat(10_000)).ids()).isEmpty();
  }

  @Test
  void pagesGiveEachMatchOnceUnderTheFilters() {
    for (int i = 0; i < 9; i++) {
      put("i" + i, i < 7 ? "Wool scarf" : "Cap", "", i == 0 ? "Sale" : "New");
    }
    List<String> shown = new ArrayList<>();
    Solution page;
    do {
      Request request = Request.EMPTY.keywords(index.keywords("scarf")).after(shown);
      page =
          catalog.recommender(Options.builder().size(4).without("Sale").build()).recommend(request);
      shown.addAll(page.ids());
    } while (page.hasMore());

    assertThat(shown).containsExactlyInAnyOrder("i1", "i2", "i3", "i4", "i5", "i6");
  }

  @Test
  void popularityAndTasteOrderEqualMatchesAndBringInNoOthers() {
    put("a", "Red mug", "", "Kitchen");
    put("b", "Big mug", "", "Office");
    put("hit", "Kettle", "", "Kitchen");
    Map<String, History> histories = new HashMap<>();
    for (int user = 0; user < 4; user++) {
      histories.put("b" + user, likes("b"));
      histories.put("hit" + user, likes("hit"));
    }
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
    assertThat(search("mug").ids()).containsExactly("b", "a");

    catalog.use(null);
    put("desk", "Desk", "", "Office");
    Request mugs = Request.EMPTY.keywords(index.keywords("mug"));
    assertThat(recommend(mugs.user(likes("desk"))).ids()).containsExactly("b", "a");
    assertThat(recommend(mugs.user(likes("hit"))).ids()).containsExactly("a", "b");
  }

  @Test
  void clickRatesOrderEqualMatchesAndBringInNoOthers() {
    put("a", "Red mug", "");
    put("b", "Big mug", "");
    put("hit", "Kettle", "");
    assertThat(search("mug").ids()).containsExactly("a", "b");

    long now = System.currentTimeMillis();
    ImpressionLog log = new ImpressionLog();
    for (int visit = 0; visit < 300; visit++) {
      String item = List.of("a", "b", "hit").get(visit % 3);
      log.add("u" + visit, new ShownList(List.of(item), now, now, null, null));
      if (!item.equals("a")) {
        Reaction click = Reaction.event(item, "click", 1, now);
        log.add("u" + visit, Response.of(click, null, FeedbackRules.DEFAULT));
      }
    }
    log.teach(catalog);
    assertThat(search("mug").ids()).containsExactly("b", "a");
    assertThat(search("red mug").ids()).startsWith("a");
  }

  @Test
  void meaningAddsNearItemsAfterThoseWithTheWordsAndAFilterDoesNotLowerItsBar() {
    catalog.put(CatalogItem.of("word", List.of("Bags"), 0.6f, 0.8f, 0).withTitle("Blue backpack"));
    catalog.put(CatalogItem.of("near", List.of("Bags"), 0.8f, 0, 0.6f).withTitle("Rucksack"));
    catalog.put(CatalogItem.of("far", List.of("Boats"), 0.4f, -0.9f, 0).withTitle("Kayak"));
    Request request =
        Request.EMPTY.keywords(index.keywords("backpack")).query(new float[] {1, 0, 0});

    assertThat(recommend(request).picks())
        .extracting(pick -> pick.id() + " " + pick.because().matched().get(0))
        .containsExactly("word title", "near meaning");
    assertThat(
            catalog.recommender(Options.builder().only("Boats").build()).recommend(request).ids())
        .isEmpty();

    Solution ofAnotherModel = recommend(request.query(new float[] {1, 0}));
    assertThat(ofAnotherModel.ids()).containsExactly("word");
    assertThat(ofAnotherModel.warnings()).singleElement().asString().contains("only its words");
  }

  private void stock() {
    put("matrix", "Matrix, The (1999)", "");
    put("reloaded", "Matrix Reloaded, The (2003)", "");
    put("amelie", "Amélie", "");
    put("casablanca", "Casablanca", "");
    put("schindler", "Schindler’s List", "");
    put("spider", "Spider-Man", "");
    put("phones", "Headphones WH-1000XM4", "");
    put("AB-7734-X", "Bracket", "");
    put("88813", "Model 12", "");
    put("coffee", "深烘咖啡豆", "");
    put("japanese", "アイスコーヒーを飲む", "");
    put("korean", "커피는 맛있다", "");
    put("thai", "ร้านกาแฟอร่อย", "");
    put("russian", "Ёлка", "");
    put("dollar", "$", "");
    put("green", "Green tea", "");
    put("teapot", "Teapot", "");
    put("sea", "Sea", "A shirt for the whole team");
    descriptions.put("aurora", "A tent for the mountains");
    catalog.put(
        CatalogItem.of("aurora", List.of("Outdoor"))
            .withTitle("Aurora")
            .withAttributes(Map.of("brand", "Nordwand", "price", 88812)));
  }

  private void put(String id, String title, String description, String... labels) {
    descriptions.put(id, description);
    catalog.put(CatalogItem.of(id, List.of(labels)).withTitle(title));
  }

  private Solution search(String text) {
    return search(text, Options.builder());
  }

  private Solution search(String text, Options.Builder options) {
    return catalog
        .recommender(options.build())
        .recommend(Request.EMPTY.keywords(index.keywords(text)));
  }

  private Solution searchWith(Set<String> dictionary, String text) {
    return recommend(Request.EMPTY.keywords(index.keywords(text, dictionary::contains)));
  }

  private Solution recommend(Request request) {
    return catalog.recommender(Options.builder().build()).recommend(request);
  }

  private static History likes(String id) {
    return History.of(
        List.of(new Reaction(id, Reaction.Kind.LIKE, 0, 1_700_000_000_000L)),
        History.DEFAULT_LIMIT);
  }
}
