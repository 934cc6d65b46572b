package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.ToSources;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** One source called "shop" on a store in memory, and what Medley's topics hold because of it. */
final class SourceRig {
  static final long START = 1_800_000_000_000L;

  private static final Map<String, RecordCodecs> CODECS = new ConcurrentHashMap<>();

  /** The latest value of each key in the items topic. */
  final Map<String, Item> items = new TreeMap<>();

  final List<Map.Entry<String, Feedback>> feedback = new ArrayList<>();

  /** The users of the feedback that was marked as undated, and of the rows that were refused. */
  final List<String> undated = new ArrayList<>();

  final List<String> refusedUsers = new ArrayList<>();
  final List<Map.Entry<String, Impression>> impressions = new ArrayList<>();
  final List<String> reasons = new ArrayList<>();
  final List<Record<? extends byte[], ? extends Outgoing>> letters = new ArrayList<>();
  final KeyValueStore<String, byte[]> store =
      Stores.keyValueStoreBuilder(
              Stores.inMemoryKeyValueStore(SourceProcessor.STORE),
              Serdes.String(),
              Serdes.ByteArray())
          .withLoggingDisabled()
          .build();

  /** The partition of the records that follow. */
  int partition;

  /** The registry, from the next restart on. */
  String registry = "http://127.0.0.1:1";

  private final MockProcessorContext<byte[], Outgoing> context = new MockProcessorContext<>();
  private SourceProcessor processor;
  private long now = START;
  private long offset;

  SourceRig(String... settings) {
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    restart(settings);
  }

  /** Starts afresh on the same store, with settings such as {@code flags=--id-column sku}. */
  SourceRig restart(String... pairs) {
    if (processor != null) {
      processor.close();
    }
    Map<String, String> settings = new HashMap<>(Map.of("source.shop.topic", "db.table"));
    for (String pair : pairs) {
      settings.put("source.shop." + pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    TopologySettings topology =
        TopologySettings.from(
            Map.of("schema.registry.url", registry), MemoryBudget.PROCESS, () -> 0);
    Source source =
        settings.containsKey("source.shop.removed")
            ? null
            : Source.named("shop", name -> settings.getOrDefault(name, ""), topology.topics());
    RecordCodecs codecs = CODECS.computeIfAbsent(registry, url -> new RecordCodecs(topology));
    processor =
        new SourceProcessor(
            source == null ? List.of() : List.of(source), topology, codecs, topic -> {});
    context.setCurrentSystemTimeMs(now);
    processor.init(context);
    return settle();
  }

  /** Tells of an erasure as of now, and lets no time pass. Null drops the catalogue. */
  SourceRig erase(String user) {
    context.setCurrentSystemTimeMs(++now);
    processor.process(
        new Record<>(json("shop"), MessageFormat.write(new ToSources("shop", user, now)), now));
    return this;
  }

  /** Sends a record of JSON with single quotes, and lets no time pass. */
  SourceRig offer(String key, String value) {
    return offer(json(key), json(value));
  }

  /** Sends the lines of a file among the test resources, all at once. */
  SourceRig replay(String file) {
    return replay(lines(file));
  }

  SourceRig replay(List<String> lines) {
    for (String line : lines) {
      List<byte[]> sides = new ArrayList<>();
      List<Header> headers = new ArrayList<>();
      for (String part : line.split("\t", -1)) {
        if (sides.size() < 2) {
          sides.add(part.isEmpty() ? null : part.getBytes(UTF_8));
        } else {
          String[] header = part.split("=", 2);
          headers.add(new RecordHeader(header[0], header[1].getBytes(UTF_8)));
        }
      }
      offer(sides.get(0), sides.get(1), headers);
    }
    return settle();
  }

  static List<String> lines(String file) {
    try (InputStream in = SourceRig.class.getResourceAsStream(file)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The title of each item, by its id. */
  Map<String, String> titles() {
    Map<String, String> titles = new TreeMap<>();
    items.forEach((key, item) -> titles.put(Key.parse(key).name(), item.getTitle()));
    return titles;
  }

  /** What stands in the users' histories once all that was sent is applied, as "user item". */
  List<String> standing() {
    Map<String, List<Reaction>> arrivals = new TreeMap<>();
    for (Map.Entry<String, Feedback> sent : feedback) {
      Key user = Key.parse(sent.getKey());
      arrivals
          .computeIfAbsent(user.name(), name -> new ArrayList<>())
          .add(Conversions.reaction(user, sent.getValue(), 0));
    }
    List<String> standing = new ArrayList<>();
    arrivals.forEach(
        (user, reactions) ->
            History.of(reactions, History.DEFAULT_LIMIT).items().stream()
                .flatMap(item -> item.reactions().stream())
                .filter(reaction -> !reaction.retracts())
                .forEach(reaction -> standing.add(user + " " + reaction.item())));
    return standing;
  }

  /** Every entry of the store, as text. */
  List<String> stored() {
    List<String> entries = new ArrayList<>();
    try (var all = store.all()) {
      all.forEachRemaining(entry -> entries.add(entry.key + " " + new String(entry.value, UTF_8)));
    }
    return entries;
  }

  SourceRig offer(byte[] key, byte[] value) {
    return offer(key, value, List.of());
  }

  private SourceRig offer(byte[] key, byte[] value, List<Header> headers) {
    InputRecord origin = new InputRecord("db.table", partition, offset++, key, value, headers);
    context.setCurrentSystemTimeMs(++now);
    processor.process(new Record<>(json("shop"), new SourceRecord(origin, now).toBytes(), now));
    return this;
  }

  SourceRig send(String key, String value) {
    return offer(key, value).settle();
  }

  /** Sends Debezium's envelope for the row whose primary key is this id. */
  SourceRig change(String op, int id, String columns) {
    String after = columns == null ? "null" : "{'id':%d,%s}".formatted(id, columns);
    return send("{'id':" + id + "}", "{'op':'%s','before':null,'after':%s}".formatted(op, after));
  }

  /** Lets time pass until nothing is left to do. */
  SourceRig settle() {
    while (tick()) {
      now += 10;
    }
    return this;
  }

  /** Runs the punctuation that is due next, if there is one. */
  boolean tick() {
    var due = context.scheduledPunctuators().stream().filter(p -> !p.cancelled()).findFirst();
    due.ifPresent(
        punctuation -> {
          now += punctuation.getInterval().toMillis();
          context.setCurrentSystemTimeMs(now);
          punctuation.getPunctuator().punctuate(now);
        });
    context.forwarded().forEach(forward -> collect(forward.record()));
    context.resetForwards();
    return due.isPresent();
  }

  Item item(Object id) {
    return items.get("shop/" + id);
  }

  private void collect(Record<? extends byte[], ? extends Outgoing> record) {
    String key = record.key() == null ? null : new String(record.key(), UTF_8);
    byte[] value = record.value().value();
    switch (record.value().topic()) {
      case "medley.items" ->
          items.compute(key, (k, old) -> value == null ? null : RecordJson.read(value, Item.class));
      case "medley.impressions" ->
          impressions.add(Map.entry(key, RecordJson.read(value, Impression.class)));
      case "medley.feedback" -> {
        if (record.headers().lastHeader(FeedbackHeaders.UNDATED) != null) {
          undated.add(key);
        }
        if (record.headers().lastHeader(JobRecords.refusal().key()) != null) {
          refusedUsers.add(key);
        } else {
          feedback.add(Map.entry(key, RecordJson.read(value, Feedback.class)));
        }
      }
      default -> {
        letters.add(record);
        reasons.add(
            new String(record.headers().lastHeader(DeadLetterHeaders.REASON).value(), UTF_8));
      }
    }
  }

  static byte[] json(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }
}
