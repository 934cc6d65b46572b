package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;

/** The demo's page, in a browser. */
@Timeout(600)
class PageTest {
  private static final Pattern ADDRESS = Pattern.compile("http=(\\S+)\\R");
  private static final String TITLES = "#cards h3";

  private static Process demo;
  private static Browser browser;
  private static Http http;

  @BeforeAll
  static void openTheDemo(@TempDir Path temp) throws Exception {
    Prerequisites.program("chromedriver", "--version");
    demo = Deployment.launch(temp, List.of("demo", "--pace=500ms"));
    browser = new Browser(temp);
    Matcher ready =
        await()
            .atMost(Deployment.PATIENCE)
            .until(() -> ADDRESS.matcher(Files.readString(temp.resolve("out"))), m -> m.find(0));
    http = new Http(ready.group(1), null);
  }

  @AfterAll
  static void stop() {
    try (Browser open = browser) {
      if (demo != null) {
        demo.destroyForcibly().onExit().join();
      }
    }
  }

  @Test
  void aSetChangesLiveWithWhatCameAndWent() {
    List<String> first = open("");

    browser.until(TITLES, titles -> !Set.copyOf(titles).equals(Set.copyOf(first)));

    for (String part :
        List.of("#change ins", "#change del", "#limits li", "#legend li", ".chart")) {
      browser.untilFound(part);
    }
    assertThat(browser.texts("#figures b").get(0)).endsWith("%");
  }

  @Test
  void movingTheDiversityControlShowsAnotherSetThatCanBeSaved() {
    // A catalogue that holds still, so that only the control can be the cause.
    http.stock("still", 10);
    List<String> plain = open("#catalog=still&feed=home");
    browser.until("#preview .text span", plain::equals);

    browser.find("#diversity").sendKeys(Keys.END);

    List<String> varied =
        browser.until("#preview .text span", set -> !Set.copyOf(set).equals(Set.copyOf(plain)));
    assertThat(browser.texts("#top .text span")).isEqualTo(plain);
    assertThat(browser.texts(TITLES)).isEqualTo(plain);
    browser.find("#save").sendKeys(Keys.ENTER);
    browser.until(TITLES, varied::equals);
    assertThat(http.get("/api/catalogs/still/feeds/home").path("interval").asText())
        .isEqualTo("50ms");
  }

  @Test
  void aRuleShowsItsMistakeAsItIsTypedAndThenNarrowsTheSet() {
    stockWithPrices("ruled");
    open("#catalog=ruled&feed=home");
    browser.until("#cards [data-id=i1] .attributes li", List.of("price 1")::equals);
    browser.untilFound("#editor:not([inert])");

    browser.type("#where", "item.prize > 6");
    browser.until(
        "#where-error", said -> said.get(0).contains("prize") && said.get(0).contains("price"));

    browser.type("#where", "item.price > 6");
    List<String> dear = List.of("Film 7", "Film 8", "Film 9");
    browser.until("#preview .text span", dear::equals);
    browser.untilFound("#where-error[hidden]");
    assertThat(browser.saveFeed()).startsWith("Saved");
    browser.until(TITLES, dear::equals);
  }

  @Test
  void anItemThatIsMarkedUnavailableLeavesTheSet() {
    stockWithPrices("sold");
    open("#catalog=sold&feed=home");
    browser.find("#items summary").sendKeys(Keys.ENTER);
    browser.untilFound("#item-rows [data-id=i0]");

    browser.find("#item-rows [data-id=i0] input").sendKeys(Keys.SPACE);

    browser.until(TITLES, List.of("Film 1", "Film 2", "Film 3")::equals);
    assertThat(http.get("/api/catalogs/sold/items/i0").at("/attributes/price").isNumber()).isTrue();
  }

  @Test
  void aWholePageRepeatsNothingAndARowThatFailsLeavesTheOthers() {
    stockWithPrices("paged");
    browser.open(http.url() + "/#catalog=paged&view=page&user=ann");
    browser.until("#whole-rows h2", headings -> headings.contains("home"));

    browser.find("#whole summary").sendKeys(Keys.ENTER);
    browser.type(
        "#whole-request", "[{\"feed\":\"home\"},{\"where\":\"item.price <\"},{\"size\":4}]");

    browser.until("#whole-rows h2", headings -> headings.contains("Recommended"));
    assertThat(browser.texts("#whole-rows .notice.bad"))
        .singleElement()
        .asString()
        .contains("column");
    assertThat(browser.texts("#whole-rows h3")).hasSize(7).doesNotHaveDuplicates();
  }

  /** Ten items whose prices are their numbers. */
  private static void stockWithPrices(String catalog) {
    http.stock(catalog, 10);
    List<String> prices =
        IntStream.range(0, 10)
            .mapToObj("{'id':'i%d','attributes':{'price':%<d}}"::formatted)
            .toList();
    http.ok("PATCH", "/api/catalogs/" + catalog + "/items?wait=true", prices.toString());
  }

  @Test
  void likingAnItemChangesThatUsersSet() {
    http.stock("liked", 10);
    http.ok("PUT", "/api/catalogs/liked/feeds/mine", "{'size':3,'personal':true}");
    String liked = open("#catalog=liked&feed=mine").get(0);
    browser.untilFound("#viewer:not([hidden])");
    browser.find("#user").sendKeys(" u/1 ", Keys.ENTER);
    browser.until(".actions", found -> found.size() == 3);

    browser.find(".actions button").sendKeys(Keys.SPACE);

    browser.until(TITLES, titles -> titles.size() == 3 && !titles.contains(liked));
    assertThat(browser.find("#about").getText()).startsWith("u/1’s own set");
    browser.until(".because", reasons -> reasons.size() == 3);
    browser.until("#outcomes small", said -> said.contains("1 user · 1 impression · 1 click"));
    assertThat(http.get("/api/selections/liked/mine/users").findValuesAsText("user"))
        .containsExactly("u/1");
    http.ok("DELETE", "/api/catalogs/liked/users/u/1", "");
    browser.until(TITLES, titles -> titles.contains(liked));
    assertThat(http.get("/api/selections/liked/mine?user=u/1").path("user").isNull()).isTrue();
  }

  @Test
  void searchingAndMoreLikeThisShowPagesOfResults() {
    String item = "{'id':'%s','title':'%<s','description':'%s'}";
    http.ok("PUT", "/api/catalogs/searched?wait=true", "{'embed':'words'}");
    http.ok(
        "POST",
        "/api/catalogs/searched/items",
        List.of(
                item.formatted("Sencha", "green tea from Japan"),
                item.formatted("Assam", "strong green tea from the hills of India"),
                item.formatted("Mocha", "coffee with chocolate"))
            .toString());
    // The demo's own films may be ahead of these in the embedder's queue for a long time.
    http.until(
        "/api/catalogs/searched",
        got -> got.path("items").asInt() == 3 && got.at("/embedding/waiting").asInt() == 0);
    http.ok("PUT", "/api/catalogs/searched/feeds/home?wait=true", "{'size':1}");
    open("#catalog=searched&feed=home");

    browser.find("#query").sendKeys("green tea", Keys.ENTER);
    browser.until("#result-cards h3", List.of("Sencha")::equals);
    browser.find("#results-more").sendKeys(Keys.ENTER);
    browser.until("#result-cards h3", List.of("Sencha", "Assam")::equals);

    browser.find("#result-cards .similar").sendKeys(Keys.ENTER);
    browser.until("#result-cards h3", List.of("Assam")::equals);
    browser.until("#results-title", List.of("More like Sencha")::equals);
    assertThat(browser.find("#feed-more").isDisplayed()).isFalse();

    browser.page.navigate().back();
    browser.untilFound("#results[hidden]");
    assertThat(browser.page.getCurrentUrl()).endsWith("#catalog=searched&feed=home");
    browser.page.navigate().forward();
    browser.until("#result-cards h3", List.of("Assam")::equals);
    browser.find("#results-close").sendKeys(Keys.ENTER);
    browser.untilFound("#results[hidden]");
  }

  @Test
  void searchFollowsTheTypingWorksFromTheKeyboardAndSaysWhenNothingMatches() {
    String item = "{'id':'%s','title':'%<s','features':[1,0]}";
    http.ok(
        "POST",
        "/api/catalogs/typed/items?wait=true",
        List.of(item.formatted("Casablanca"), item.formatted("Casino"), item.formatted("Heat"))
            .toString());
    http.ok("PUT", "/api/catalogs/typed/feeds/home?wait=true", "{'size':3}");
    open("#catalog=typed&feed=home");

    browser.find("#query").sendKeys("cas");
    browser.until(
        "#result-cards h3", titles -> Set.copyOf(titles).equals(Set.of("Casablanca", "Casino")));
    press("ab");
    browser.until("#result-cards h3", List.of("Casablanca")::equals);
    assertThat(browser.texts("#result-cards .because")).containsExactly("Matches by title, id");

    press(" qwzx");
    browser.until("#results-notices", said -> said.get(0).contains("nothing matches"));
    assertThat(browser.texts("#result-cards h3")).isEmpty();

    press(Keys.ESCAPE);
    browser.untilFound("#results[hidden]");
    press("heat");
    browser.until("#results-title", List.of("Results for “heat”")::equals);
    browser.until("#result-cards h3", List.of("Heat")::equals);
    press(Keys.ARROW_DOWN);
    browser.untilFound("#result-cards button:focus");
    press(Keys.ESCAPE);
    browser.untilFound("#results[hidden]");
    browser.untilFound("#query:focus");
  }

  private static void press(CharSequence keys) {
    browser.page.switchTo().activeElement().sendKeys(keys);
  }

  @Test
  void loadMoreAddsBelowAndRepeatsNothingEvenAfterALike() {
    http.stock("longer", 10);
    http.ok(
        "PUT",
        "/api/catalogs/longer/feeds/mine?wait=true",
        "{'size':3,'personal':true,'interval':'1h','fatigue':0,'explore':0}");
    String all = "#published h3";
    List<String> first = open("#catalog=longer&feed=mine&user=ann");

    browser.find("#feed-more").sendKeys(Keys.ENTER);
    assertThat(browser.until(all, shown -> shown.size() == 6))
        .startsWith(first.toArray(String[]::new))
        .doesNotHaveDuplicates();

    browser.find("#cards .actions button").sendKeys(Keys.SPACE);
    browser.until(TITLES, titles -> !titles.contains(first.get(0)));
    while (browser.find("#feed-more").isDisplayed()) {
      browser.find("#feed-more").sendKeys(Keys.ENTER);
      browser.untilFound("#feed-more[aria-busy=false]");
    }
    assertThat(browser.texts(all)).hasSize(9).doesNotHaveDuplicates().doesNotContain(first.get(0));
  }

  @Test
  void aResultTakesALikeAndSaysSoOnItsCardIfThatFails() {
    http.stock("reacted", 10);
    http.ok("PUT", "/api/catalogs/reacted/feeds/mine?wait=true", "{'size':1,'personal':true}");
    open("#catalog=reacted&feed=mine&user=ann&like=i0");
    browser.until("#result-cards .actions button", List.of("♥ Like", "Seen", "Dislike")::equals);

    browser.setOffline(true);
    browser.find("#result-cards .actions button").sendKeys(Keys.SPACE);
    browser.until("#result-cards .outcome", List.of("Not sent: Medley cannot be reached")::equals);

    browser.setOffline(false);
    browser.find("#result-cards .actions button").sendKeys(Keys.SPACE);
    browser.until("#result-cards [aria-pressed=true]", List.of("♥ Like")::equals);
    assertThat(browser.texts("#result-cards .outcome")).containsExactly("");
    http.until("/api/selections/reacted/mine?user=ann", set -> set.hasNonNull("user"));
  }

  @Test
  void resultsThatFallShortSayWhy() {
    http.stock("scarce", 2);
    open("#catalog=scarce&feed=home&like=i0");
    JsonNode answer =
        http.ok("POST", "/api/catalogs/scarce/recommend", "{'feed':'home','like':['i0']}");
    browser.until("#results-notices p", said -> said.contains(answer.get("shortfall").textValue()));
  }

  @Test
  void aCardFollowsItsItemAndNeitherEnlargesAPhotographNorAsksForAMissingOne() throws IOException {
    ByteArrayOutputStream photograph = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(96, 64, BufferedImage.TYPE_INT_RGB), "jpeg", photograph);
    String thumbnail = Base64.getEncoder().encodeToString(photograph.toByteArray());
    String items = "/api/catalogs/pictured/items?wait=true";
    String plain = "{'id':'b','features':[0,1],'description':'%s'}";
    http.ok("POST", items, "{'id':'a','features':[1,0],'thumbnail':'" + thumbnail + "'}");
    http.ok("POST", items, plain.formatted("old"));
    http.ok("PUT", "/api/catalogs/pictured/feeds/home?wait=true", "{}");
    open("#catalog=pictured&feed=home");
    browser.until("#cards [data-id=b] .description", List.of("old")::equals);

    http.ok("POST", items, plain.formatted("new"));

    browser.until("#cards [data-id=b] .description", List.of("new")::equals);
    assertThat(browser.find("#cards img").getDomProperty("naturalWidth")).isEqualTo("96");
    assertThat(browser.find("#cards img").getCssValue("object-fit")).isEqualTo("scale-down");
    assertThat(
            (List<?>)
                browser.page.executeScript(
                    "return performance.getEntriesByType('resource')"
                        + ".filter((each) => each.responseStatus === 404).map((each) => each.name)"))
        .isEmpty();
  }

  @Test
  void aTitleHoldingHtmlIsPlainTextAndFitsAPhone() {
    String html = "<img src=x onerror=alert(1)><b>" + "Bold".repeat(30) + "</b>";
    http.ok(
        "PUT",
        "/api/catalogs/markup/items/a",
        "{'title':'%s','labels':['<i>x</i>'],'features':[1]}".formatted(html));
    http.ok("PUT", "/api/catalogs/markup/feeds/home", "{'limits':{'*':1}}");
    open("#catalog=markup&feed=home");

    browser.until("#preview .text span", List.of(html)::equals);

    assertThat(browser.texts(TITLES)).containsExactly(html);
    assertThat(browser.texts("#cards .chip")).containsExactly("<i>x</i>");
    assertThat(browser.texts("main img, main i, h3 b")).isEmpty();
    assertThatThrownBy(() -> browser.page.executeScript("document.body.innerHTML = '<b></b>'"))
        .hasMessageContaining("TrustedHTML");
    Dimension desktop = browser.page.manage().window().getSize();
    browser.page.manage().window().setSize(new Dimension(375, 800));
    Object overflow = browser.page.executeScript("return document.body.scrollWidth - innerWidth");
    browser.page.manage().window().setSize(desktop);
    assertThat((Long) overflow).isNotPositive();
  }

  private static List<String> open(String place) {
    browser.open(http.url() + "/" + place);
    return browser.until(TITLES, titles -> !titles.isEmpty());
  }
}
