package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page's forms, beside other writers and through outages. */
@Timeout(600)
@Tag("long")
class PageEditsTest {
  private static Browser browser;
  private static Http http;

  @BeforeAll
  static void openABrowser(@TempDir Path temp) throws Exception {
    Prerequisites.program("chromedriver", "--version");
    http = new Http(Deployment.embedded().http(), null);
    browser = new Browser(temp);
  }

  @AfterAll
  static void closeIt() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void savingAFeedKeepsWhatOthersHaveChangedSinceItWasOpened() throws IOException {
    open("shared-feed");
    browser.find("#diversity").sendKeys(Keys.END);
    Deployment.embedded()
        .medley("feed", "set", "shared-feed/home", "--size=4", "--pin=i5", "--limit=L0=1");

    assertThat(browser.saveFeed()).isEqualTo("Saved as shared-feed/home.");

    JsonNode feed = feedOnce("shared-feed/feeds/home", "diversity", 1);
    assertThat(feed.at("/pin/0").asText()).isEqualTo("i5");
    assertThat(feed.at("/limits/L0").asInt()).isOne();
    assertThat(browser.find("#size").getDomProperty("value")).isEqualTo("4");
  }

  @Test
  void aFieldThatBothHaveChangedIsAConflictAndASecondSaveKeepsTheUsers() {
    String path = "/api/catalogs/contested/feeds/home";
    open("contested");
    browser.find("#diversity").sendKeys(Keys.END);
    http.ok("PATCH", path, "{'diversity':0.25}");

    assertThat(browser.saveFeed()).contains("conflict", "diversity to 0.25");
    assertThat(http.get(path).path("diversity").asDouble()).isEqualTo(0.25);

    assertThat(browser.saveFeed()).startsWith("Saved");
    browser.find("#diversity").sendKeys(Keys.HOME);
    assertThat(browser.saveFeed()).as("one's own change is no conflict").startsWith("Saved");
    feedOnce("contested/feeds/home", "diversity", 0);
  }

  @Test
  void theSettingsFormTakesItsOwnHintsAndSendsOnlyWhatWasChanged() {
    String path = "/api/catalogs/hinted";
    http.ok(
        "PUT",
        path + "?wait=true",
        "{'repeatAfter':'1d','halfLife':'1d','ratingScale':'1..5','events':{'skip':-1}}");
    open("hinted");
    browser.type("#repeat-after", "soon" + Keys.ENTER);
    browser.until("#settings-saved.failed", said -> said.toString().contains("is not a duration"));
    browser.type("#repeat-after", "never");
    browser.type("#half-life", "off");
    browser.find("#event-rows button").sendKeys(Keys.ENTER);
    http.ok("PATCH", path, "{'events':{'purchase':3},'embed':'none','shards':1}");

    browser.type("#rating-scale", "automatic" + Keys.ENTER);

    browser.until("#settings-saved", List.of("Saved.")::equals);
    JsonNode settings =
        http.until(path, got -> !got.path("settings").hasNonNull("halfLife")).path("settings");
    assertThat(settings.toString())
        .contains("{\"purchase\":3.0}", "\"none\"", "\"shards\":1")
        .contains("\"repeatAfter\":null", "\"ratingScale\":null");
  }

  @Test
  void aFeedThatIsOpenedDuringAnOutageIsLoadedAfterItAndIsTheOneSaved() {
    open("outage");
    http.ok("PUT", "/api/catalogs/outage/feeds/other?wait=true", "{'size':2,'diversity':0}");
    String link = "nav a[href='#catalog=outage&feed=other']";
    browser.untilFound(link);
    browser.setOffline(true);

    browser.find(link).sendKeys(Keys.ENTER);
    browser.until("#trouble:not([hidden])", said -> said.toString().contains("cannot be reached"));
    assertThat(browser.find("#save").isEnabled()).isFalse();

    browser.setOffline(false);
    browser.untilFound("#trouble[hidden]");
    browser.untilFound("#editor:not([inert])");
    browser.find("#diversity").sendKeys(Keys.END);
    browser.saveFeed();

    assertThat(feedOnce("outage/feeds/other", "diversity", 1).path("size").asInt()).isEqualTo(2);
    assertThat(http.get("/api/catalogs/outage/feeds/home").path("diversity").asDouble()).isZero();
  }

  @Test
  void theNewFeedPageFollowsTheCatalogueAndNeedsARealName() {
    String items = "/api/catalogs/growing/items?wait=true";
    http.ok("POST", items, "{'id':'first','features':[1,0]}");
    browser.open(http.url() + "/#catalog=growing");
    browser.until("#preview .text span", List.of("first")::equals);

    http.ok("POST", items, "{'id':'second','features':[0,1]}");
    browser.until("#map-note", note -> note.get(0).startsWith("2 items"));
    browser.until("#preview .text span", shown -> shown.size() == 2);

    browser.type("#save-as", "   ");
    browser.untilFound("#save-as:invalid");
    browser.type("#save-as", " fresh ");
    assertThat(browser.saveFeed()).isEqualTo("Saved as growing/fresh.");
    browser.until("#cards h3", shown -> shown.size() == 2);
    assertThat(http.get("/api/catalogs/growing/feeds").findValuesAsText("name"))
        .containsExactly("fresh");
  }

  @Test
  void aUsersEventsCanBeTakenBackTheUserErasedAndTheFeedDeleted() {
    String shop = "/api/catalogs/tidied";
    http.stock("tidied", 10);
    http.ok("PATCH", shop + "/feeds/home?wait=true", "{'personal':true}");
    http.ok(
        "POST",
        shop + "/feedback?wait=true",
        """
      [{'user':'ann','item':'i1','event':'click','timestamp':1700000000001,'eventId':'a'},
       {'user':'ann','item':'i1','event':'click','timestamp':1700000000002,'eventId':'b'},
       {'user':'ann','item':'i2','kind':'DISLIKE','timestamp':1700000000003}]""");
    browser.open(http.url() + "/#catalog=tidied&feed=home&user=ann");
    String weights = "#user-rows td:first-child";
    browser.until(weights, List.of("-0.5", "0.4", "0.4")::equals);

    browser.find("#user-rows button").click();
    browser.until(weights, List.of("0.4", "0.4")::equals);
    browser.find("#user-rows button").click();
    browser.until(weights, List.of("0.4")::equals);

    browser.find("#erase-user").click();
    browser.page.switchTo().alert().accept();
    browser.until(weights, List.of("No events.")::equals);

    browser.find("#delete-feed").click();
    browser.page.switchTo().alert().accept();
    http.until(shop + "/feeds", page -> page.path("feeds").isEmpty());
    browser.until("#name", List.of("A new feed")::equals);
  }

  private static void open(String catalog) {
    http.stock(catalog, 10);
    browser.open(http.url() + "/#catalog=" + catalog + "&feed=home");
    browser.untilFound("#editor:not([inert])");
    browser.untilFound("#settings:not([inert])");
  }

  private static JsonNode feedOnce(String path, String field, double value) {
    return http.until("/api/catalogs/" + path, feed -> feed.path(field).asDouble() == value);
  }
}
