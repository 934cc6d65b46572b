package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Cli;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service counts pairs event by event and learns from its store; a command reads a file. */
@Timeout(600)
class LiveAndOfflineTest {
  private static final int ITEMS = 120;
  private static final int USERS = 250;
  private static final String FEED = "agreed/me";
  private static final List<String> EVENTS = List.of("view", "view", "purchase", "dislike");

  @TempDir Path shop;

  @Test
  void aLiveFeedGivesEachUserTheSetAndTheReasonsThatSelectGives() throws IOException {
    writeShop();
    Map<String, List<String>> expected = new TreeMap<>();
    for (String user : List.of("u1", "u77", "u249")) {
      Cli select = Cli.run("select", shop, "--user", user, "--limit=*=3", "--format=json");
      expected.put(user, describe(RecordJson.read(select.out(), Selection.class)));
    }
    assertThat(expected.toString()).contains("pairs");

    Deployment service = Deployment.embedded();
    service.medley("load", shop, "--catalog=agreed");

    // A changed definition has every set made again, with all that has been learned by then.
    AtomicInteger changes = new AtomicInteger();
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(300))
        .atMost(Deployment.PATIENCE)
        .untilAsserted(
            () -> {
              String interval = "--interval=" + changes.incrementAndGet() + "s";
              service.medley("feed", "set", FEED, "--personal", "--limit=*=3", interval);
              expected.forEach(
                  (user, set) ->
                      assertThat(describe(service.awaitSelection(FEED + "/" + user, any -> true)))
                          .isEqualTo(set));
            });
    service.medley("feed", "delete", FEED);
  }

  private static List<String> describe(Selection set) {
    return set.getItems().stream().map(item -> item.getId() + " " + item.getBecause()).toList();
  }

  /** Each user mostly steps on to one of the next few items, so the order says a lot. */
  private void writeShop() throws IOException {
    List<String> items = new ArrayList<>(List.of("id,labels"));
    for (int item = 0; item < ITEMS; item++) {
      items.add("i%s,aisle%s".formatted(item, item % 7));
    }
    Random random = new Random(1);
    List<String> log = new ArrayList<>(List.of("user,item,event,timestamp"));
    for (int user = 0; user < USERS; user++) {
      int item = random.nextInt(ITEMS);
      for (int step = 0; step < 8; step++) {
        item = (item + 1 + random.nextInt(random.nextInt(5) == 0 ? ITEMS : 3)) % ITEMS;
        String event = EVENTS.get(random.nextInt(EVENTS.size()));
        log.add("u%s,i%s,%s,%s".formatted(user, item, event, 1_700_000_000 + 60 * log.size()));
      }
    }
    Files.write(shop.resolve("items.csv"), items);
    Files.write(shop.resolve("interactions.csv"), log);
  }
}
