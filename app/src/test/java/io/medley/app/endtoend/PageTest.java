package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
      browser.until(part, found -> !found.isEmpty());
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
  void likingAnItemChangesThatUsersSet() {
    http.stock("liked", 10);
    http.ok("PUT", "/api/catalogs/liked/feeds/mine", "{'size':3,'personal':true}");
    String liked = open("#catalog=liked&feed=mine").get(0);
    browser.until("#viewer:not([hidden])", found -> !found.isEmpty());
    browser.find("#user").sendKeys("u/1", Keys.ENTER);
    browser.until(".actions", found -> found.size() == 3);

    browser.find(".actions button").sendKeys(Keys.SPACE);

    browser.until(TITLES, titles -> titles.size() == 3 && !titles.contains(liked));
    assertThat(browser.find("#about").getText()).startsWith("u/1’s own set");
    browser.until(".because", reasons -> reasons.size() == 3);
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
        "/api/catalogs/searched/items?wait=true",
        List.of(
                item.formatted("Sencha", "green tea from Japan"),
                item.formatted("Assam", "black tea from India"),
                item.formatted("Mocha", "coffee with chocolate"))
            .toString());
    http.ok("PUT", "/api/catalogs/searched/feeds/home?wait=true", "{'size':1}");
    open("#catalog=searched&feed=home");

    browser.find("#query").sendKeys("green tea", Keys.ENTER);
    browser.until("#result-cards h3", List.of("Sencha")::equals);
    browser.find("#results-more").sendKeys(Keys.ENTER);
    browser.until("#result-cards h3", List.of("Sencha", "Assam")::equals);

    browser.find("#result-cards .similar").sendKeys(Keys.ENTER);
    browser.until("#result-cards h3", List.of("Assam")::equals);
    assertThat(browser.find("#results-title").getText()).isEqualTo("More like Sencha");
  }

  @Test
  void aCataloguesSettingsAreShownAndSaved() {
    http.stock("weighed", 10);
    http.ok("PUT", "/api/catalogs/weighed", "{'events':{'purchase':3}}");
    http.until("/api/catalogs/weighed", got -> got.at("/settings/events").has("purchase"));
    open("#catalog=weighed&feed=home");
    browser.until("#event-rows .row", rows -> rows.size() == 1);

    browser.find("#repeat-after").sendKeys("soon", Keys.ENTER);
    browser.until("#settings-saved", said -> said.get(0).contains("is not a duration"));
    browser.find("#repeat-after").clear();
    browser.find("#repeat-after").sendKeys("7d", Keys.ENTER);

    JsonNode saved =
        http.until("/api/catalogs/weighed", got -> got.path("settings").hasNonNull("repeatAfter"));
    assertThat(saved.at("/settings/events/purchase").asDouble()).isEqualTo(3);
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
    browser.page.get("about:blank");
    browser.page.get(http.url() + "/" + place);
    return browser.until(TITLES, titles -> !titles.isEmpty());
  }
}
