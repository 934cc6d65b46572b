package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Key;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullHeapTest {
  @AutoClose private Service service;

  @BeforeEach
  void fillTheHeap(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
    service.films();
    setHeap(90);
  }

  @Test
  void newItemsAndCataloguesBecomeLettersThatCanBeSentAgainOnceThereIsRoom() {
    service.film("f", 1, "'title':'F'");
    service.item("books/a", "{}");
    service.feed("songs/top", "{}");
    service.settings("games", "{}");

    List<TestRecord<byte[], byte[]>> letters = service.deadLetters();
    assertThat(letters)
        .allMatch(letter -> Service.header(letter, DeadLetterHeaders.REASON).contains("-Xmx"))
        .map(letter -> new String(letter.key(), UTF_8))
        .containsExactly("films/f", "books/a", "songs/top", "games");
    assertThat(service.medley.catalogs().sizes())
        .containsExactly(new Catalogs.Size("films", 5, 8, 0));

    setHeap(50);
    service.send("medley.items", new TestRecord<>(letters.get(0).key(), letters.get(0).value()));
    assertThat(service.medley.catalogs().item(new Key("films", "f")).getTitle()).isEqualTo("F");
  }

  @Test
  void whatIsThereCanStillBeChangedDeletedAndSelected() {
    service.film("e", 99, "'title':'E'");
    service.item("films/a", null);
    service.feed("films/top", "{'size':2,'diversity':0}");

    assertThat(service.settle()).singleElement().asString().endsWith("[e, b]");
    assertThat(service.deadLetters()).isEmpty();
  }

  private void setHeap(long percent) {
    service.rig.heapPercent = percent;
    service.rig.poolNanos.addAndGet(Duration.ofSeconds(1).toNanos());
  }
}
