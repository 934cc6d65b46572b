package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(600)
class EventStreamTest {
  private static final String BASE = "/api/catalogs/bulky";
  private static final int MOST_LINES = 100;

  @Test
  void aStreamStartsWithEverySetEvenIfTheyAreMoreThanItsQueueHolds() throws IOException {
    Http http = new Http(Deployment.embedded().http(), null);
    List<String> feeds = IntStream.range(10, 22).mapToObj(i -> "feed" + i).toList();
    http.ok(
        "PUT",
        BASE + "/items/a?wait=true",
        "{'features':[1],'title':'" + "x".repeat(900_000) + "'}");
    feeds.forEach(feed -> http.ok("PUT", BASE + "/feeds/" + feed, "{}"));
    feeds.forEach(feed -> http.until("/api/selections/bulky/" + feed, set -> true));

    try (Socket stream = http.raw("GET /api/events?catalog=bulky HTTP/1.0\r\nHost: localhost")) {
      assertThat(
              new BufferedReader(new InputStreamReader(stream.getInputStream(), UTF_8))
                  .lines()
                  .limit(MOST_LINES)
                  .filter(line -> line.startsWith("data: "))
                  .map(line -> Http.json(line.substring(6)).path("feed").asText())
                  .limit(feeds.size()))
          .isEqualTo(feeds);
    } finally {
      // Every other stream on this shared service would have to carry them.
      http.ok("DELETE", BASE + "/items/a", "");
    }
  }
}
