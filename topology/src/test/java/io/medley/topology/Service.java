package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.ConnectJson;
import io.medley.topology.intake.ItemPatch;
import io.medley.topology.schedule.Alarm;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** The whole topology on real RocksDB stores, under a clock that the test moves. */
final class Service implements AutoCloseable {
  static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

  final Rig rig;
  final MedleyTopology medley;
  final TopologyTestDriver driver;
  private Instant now = START;

  Service(Path folder, Map<String, String> settings) {
    rig = new Rig(settings);
    medley = new MedleyTopology(rig.settings, rig.solver, rig.codecs, rig.pool, rig.embedders);
    Properties properties = medley.streamsProperties();
    properties.put("state.dir", folder.toString());
    driver = new TopologyTestDriver(medley.topology(), properties, START);
  }

  /** Items a to e of the catalogue films, best first, none like another; a and b are dramas. */
  void films() {
    for (int i = 0; i < 5; i++) {
      film("abcde".substring(i, i + 1), 50 - 10 * i, i < 2 ? "'labels':['Drama']" : "'cost':1");
    }
  }

  void film(String id, double score, String more) {
    int[] features = new int[8];
    features[id.charAt(0) - 'a'] = 1;
    String vector = Arrays.toString(features);
    item("films/" + id, "{'score':%s,'features':%s,%s}".formatted(score, vector, more));
  }

  void item(String key, String json) {
    send("medley.items", new TestRecord<>(key.getBytes(UTF_8), Rig.json(json)));
  }

  /** A patch that was sent when the topic of items had so many records. */
  void patch(String key, long after, String json) {
    ItemPatch patch =
        new ItemPatch(ConnectJson.parse(Rig.json(json)), List.of(after), now.toEpochMilli());
    send("medley.patches", new TestRecord<>(patch.key(Key.parse(key)), patch.toBytes()));
  }

  void feed(String key, String json) {
    send("medley.feeds", new TestRecord<>(key.getBytes(UTF_8), Rig.json(json)));
  }

  void feedback(String key, String json) {
    send("medley.feedback", new TestRecord<>(key.getBytes(UTF_8), Rig.json(json)));
  }

  void settings(String catalog, String json) {
    send("medley.catalogs", new TestRecord<>(catalog.getBytes(UTF_8), Rig.json(json)));
  }

  void send(String topic, TestRecord<byte[], byte[]> record) {
    ByteArraySerializer bytes = new ByteArraySerializer();
    driver.createInputTopic(topic, bytes, bytes, now, Duration.ZERO).pipeInput(record);
  }

  void pass(Duration time) {
    now = now.plus(time);
    driver.advanceWallClockTime(time);
  }

  void tick() {
    pass(Duration.ofMillis(Alarm.TICK_MILLIS));
  }

  /** So many ticks, each once the solver threads are idle. */
  void ticks(int count) {
    Rig.await(rig.codecs::canWrite);
    for (int tick = 0; tick < count; tick++) {
      Rig.await(() -> rig.pool.runningCount() == 0);
      tick();
    }
  }

  /** What is published once all work that is due is done. It takes well under an interval. */
  List<String> settle() {
    return Rig.describe(selections());
  }

  List<String> after(Duration wait) {
    pass(wait);
    return settle();
  }

  List<Selection> selections() {
    rig.settle(this::tick);
    return published();
  }

  List<Selection> published() {
    return read("medley.selections").stream().map(r -> Rig.selection(r.value())).toList();
  }

  List<TestRecord<byte[], byte[]>> read(String topic) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, bytes, bytes).readRecordsToList();
  }

  List<TestRecord<byte[], byte[]>> deadLetters() {
    return read("medley.dead-letters");
  }

  List<String> reasons() {
    return deadLetters().stream().map(letter -> header(letter, DeadLetterHeaders.REASON)).toList();
  }

  static String header(TestRecord<?, ?> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }

  @Override
  public void close() {
    rig.close();
    driver.close();
  }
}
