package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.learning.Histories;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Old input that comes after its user's erasure, and does not look old. */
class LateInputTest {
  @AutoClose private Service service;

  @BeforeEach
  void eraseAnn(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
    service.feedback("films/ann", null);
  }

  @Test
  void aLogInLocalTimeBringsNobodyBackEvenOnceItsTimesHavePassed() {
    String row = "{'item':'a','timestamp':%s}".formatted(at(Duration.ofHours(2)));
    load("films/ann", row);
    load("films/bob", row);
    assertThat(users()).containsExactly("films/bob");

    service.feedback("films/bob", null);
    service.pass(Duration.ofHours(3));
    load("films/ann", row);
    load("films/bob", row);
    assertThat(users()).isEmpty();
  }

  @Test
  void norDoesAnImpressionWithoutATimeOrFromAFastClock() {
    String untimed = "{'items':['a']}";
    String ahead = "{'items':['a'],'timestamp':%s}".formatted(at(Duration.ofHours(2)));
    send("medley.impressions", "films/ann", untimed, FeedbackHeaders.BACKFILL);
    send("medley.impressions", "films/bob", ahead, "live");
    assertThat(users()).containsExactly("films/bob");

    service.feedback("films/bob", null);
    service.pass(Duration.ofHours(1));
    send("medley.impressions", "films/bob", ahead, "live");
    assertThat(users()).isEmpty();
    send("medley.impressions", "films/bob", untimed, "live");
    assertThat(users()).containsExactly("films/bob");
  }

  @Test
  void aLogOfImpressionsWithoutTimesAddsNothingWhenItIsLoadedAgain() {
    for (int load = 0; load < 2; load++) {
      send("medley.impressions", "films/bob", "{'items':['a']}", FeedbackHeaders.BACKFILL);
      service.pass(Duration.ofHours(1));
    }
    assertThat(new PrefixedStore(store(), "shown/entries/").keys()).hasSize(1);
  }

  @Test
  void aSnapshotsRowIsOlderThanAnyErasure() {
    String row = "{'item':'a','timestamp':%s}".formatted(at(Duration.ofSeconds(1)));
    service.pass(Duration.ofSeconds(2));
    send("medley.feedback", "films/ann", row, FeedbackHeaders.UNDATED);
    send("medley.feedback", "films/bob", row, FeedbackHeaders.UNDATED);
    assertThat(users()).containsExactly("films/bob");
  }

  @Test
  void anEventThatOvertakesAnErasureCostsNoOtherEventAndStaysErased() {
    String overtaker = "{'item':'a','timestamp':%s}".formatted(at(Duration.ofSeconds(9)));
    service.pass(Duration.ofSeconds(10));
    service.feedback("films/bob", overtaker);
    service.send(
        "medley.feedback", new TestRecord<>("films/bob".getBytes(UTF_8), null, Service.START));

    service.feedback("films/bob", overtaker);
    assertThat(users()).isEmpty();
    service.feedback(
        "films/bob", "{'item':'b','timestamp':%s}".formatted(at(Duration.ofSeconds(5))));
    assertThat(users()).containsExactly("films/bob");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'event':'click'", "'kind':'LIKE'", "'kind':'VIEW'"})
  void anErasedEventIsKnownByItsIdAndANewOneOnTheSameItemIsNot(String what) {
    String event = "{'item':'a'," + what + ",'eventId':'e%s'}";
    IntStream.range(0, 40).forEach(id -> service.feedback("films/bob", event.formatted(id)));
    service.pass(Duration.ofSeconds(1));
    service.feedback("films/bob", null);
    service.pass(Duration.ofSeconds(1));

    IntStream.range(0, 40).forEach(id -> service.feedback("films/bob", event.formatted(id)));
    assertThat(users()).isEmpty();
    assertThat(new PrefixedStore(store(), "").keys())
        .noneMatch(key -> key.contains(Interactions.pseudonym("bob")));
    service.feedback("films/bob", event.formatted(40));
    assertThat(users()).containsExactly("films/bob");
  }

  @Test
  void anErasedEventFromTheFutureDoesNotKeepItsUserOut() {
    service.feedback("films/bob", "{'item':'a','timestamp':%s}".formatted(at(Duration.ofHours(9))));
    service.feedback("films/bob", null);
    service.pass(Duration.ofSeconds(1));

    service.feedback("films/bob", "{'item':'a'}");
    assertThat(users()).containsExactly("films/bob");
  }

  @Test
  void aViewMovesItsItemsTimeButNotWhenALogWithoutTimesIsLoadedAgain() {
    load("films/bob", "{'item':'a'}");
    long loaded = lastMet();
    service.pass(Duration.ofHours(1));

    load("films/bob", "{'item':'a'}");
    assertThat(lastMet()).isEqualTo(loaded);
    service.feedback("films/bob", "{'item':'a','timestamp':%s}".formatted(loaded + 1));
    assertThat(lastMet()).isEqualTo(loaded + 1);
  }

  @Test
  void theLetterOfAnOldRecordIsHiddenAtOnce() {
    long before = Service.START.toEpochMilli() - 1;

    service.feedback("films/ann", "{'item':'a','kind':'RATING','timestamp':%s}".formatted(before));

    assertThat(service.deadLetters())
        .extracting(letter -> letter.headers().lastHeader(DeadLetterHeaders.ERASED) != null)
        .containsExactlyInAnyOrder(false, true);
  }

  private static long at(Duration afterStart) {
    return Service.START.plus(afterStart).toEpochMilli();
  }

  private void load(String user, String row) {
    send("medley.feedback", user, row, FeedbackHeaders.BACKFILL);
  }

  private void send(String topic, String user, String json, String header) {
    Headers headers = new RecordHeaders().add(header, null);
    service.send(topic, new TestRecord<>(user.getBytes(UTF_8), Rig.json(json), headers));
  }

  private long lastMet() {
    PrefixedStore histories = new PrefixedStore(store(), "history/");
    return Histories.read(histories, new Key("films", "bob")).items().get(0).time();
  }

  private List<String> users() {
    return new PrefixedStore(store(), "user/").keys();
  }

  private KeyValueStore<String, byte[]> store() {
    return service.driver.getKeyValueStore(UserContext.STORE);
  }
}
