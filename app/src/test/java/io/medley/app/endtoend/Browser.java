package io.medley.app.endtoend;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The installed Chromium, headless, under the installed chromedriver. It reaches only loopback. */
final class Browser implements AutoCloseable {
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

  final RemoteWebDriver page;
  private final Process driver;

  Browser(Path folder) throws IOException {
    Path log = folder.resolve("chromedriver.log");
    driver =
        new ProcessBuilder("chromedriver", "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Matcher port =
          await()
              .atMost(Deployment.PATIENCE)
              .until(() -> STARTED.matcher(Files.readString(log)), found -> found.find(0));
      page =
          new RemoteWebDriver(
              URI.create("http://127.0.0.1:" + port.group(1)).toURL(),
              new ImmutableCapabilities(
                  "browserName", "chrome", "goog:chromeOptions", Map.of("args", flags(folder))),
              false);
    } catch (RuntimeException e) {
      stopDriver();
      throw e;
    }
  }

  private static List<String> flags(Path folder) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1400,2000",
                "--user-data-dir=" + folder.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    return flags;
  }

  /** Loads the page afresh. */
  void open(String url) {
    page.get("about:blank");
    page.get(url);
  }

  /** Makes the page's new requests fail as they do when nothing answers, or work again. */
  void setOffline(boolean offline) {
    page.executeScript(
        "window.realFetch ??= fetch;"
            + "window.fetch = arguments[0] ? async () => { throw new TypeError(); } : realFetch",
        offline);
  }

  /** Replaces the text of a field. */
  void type(String selector, String text) {
    find(selector).clear();
    find(selector).sendKeys(text);
  }

  /** Presses Save feed, and returns what the page then says of it. */
  String saveFeed() {
    find("#save").sendKeys(Keys.ENTER);
    return until("#saved", said -> said.get(0).matches("(Saved|Not saved).*")).get(0);
  }

  void untilFound(String selector) {
    until(selector, found -> !found.isEmpty());
  }

  WebElement find(String selector) {
    return page.findElement(By.cssSelector(selector));
  }

  /** The text of each match, all read at one moment. */
  List<String> texts(String selector) {
    Object found =
        page.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)",
            selector);
    return ((List<?>) found).stream().map(String::valueOf).toList();
  }

  List<String> until(String selector, Predicate<List<String>> wanted) {
    return await(selector).atMost(Deployment.PATIENCE).until(() -> texts(selector), wanted);
  }

  @Override
  public void close() {
    try {
      page.quit();
    } finally {
      stopDriver();
    }
  }

  private void stopDriver() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }
}
