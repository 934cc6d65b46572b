package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Item;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.intake.CheckedRecord;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole writes and patches come on two topics, either of which may be far ahead of the other. */
class PatchOrderTest {
  private static final String FUTURE = "'2100-01-01'";

  private final Map<String, ObjectNode> expected = new TreeMap<>();
  private final Deque<CheckedRecord> items = new ArrayDeque<>();
  private final Deque<CheckedRecord> patches = new ArrayDeque<>();
  @AutoClose private Partitions service;
  private Random random;

  @ParameterizedTest
  @CsvSource({
    "1, false, false",
    "2, false, true",
    "3, true, false",
    "4, true, true",
    "5, true, false",
    "6, true, true",
    "7, true, false",
    "8, true, true",
    "9, true, false",
    "10, true, true"
  })
  void eachItemIsItsLastWholeWriteWithTheLaterPatches(int seed, boolean split, boolean compacted) {
    service = new Partitions(seed, Map.of());
    random = new Random(seed);
    for (int write = 0; write < 800; write++) {
      write("i" + random.nextInt(60));
    }
    if (compacted) {
      compact(items);
      compact(patches);
    }

    for (int step = 0; !items.isEmpty() || !patches.isEmpty(); step++) {
      Deque<CheckedRecord> topic = random.nextBoolean() ? items : patches;
      for (int left = random.nextInt(compacted ? 12 : 40); left > 0 && !topic.isEmpty(); left--) {
        service.deliver(topic.remove());
      }
      if (split && step % 6 == 2) {
        service.settings("{'shards':%s}".formatted(2 + random.nextInt(3)));
      } else if (random.nextInt(4) == 0) {
        service.restartOne();
      }
      service.turns(random.nextInt(5));
    }
    service.settle();

    Map<String, Item> wanted = new TreeMap<>();
    expected.forEach((id, json) -> wanted.put(id, RecordJson.read(json.toString(), Item.class)));
    assertThat(wanted).hasSizeGreaterThan(40);
    assertThat(service.catalogs.items(Partitions.CATALOG, "", 1_000, Long.MAX_VALUE))
        .isEqualTo(wanted);
    assertThat(service.deadLetters).isEmpty();
  }

  private void write(String id) {
    int kind = random.nextInt(20);
    if (kind == 0) {
      expected.remove(id);
      items.add(service.sentItem(id, null));
    } else if (kind < 4 || !expected.containsKey(id)) {
      // One whose first expiry has passed by the time it is read, and was put off before that.
      boolean putOff = kind == 1;
      String whole =
          "{'title':'t%s','features':[1,%s],'attributes':{'a':0},'expiresAt':%s}"
              .formatted(random.nextInt(), random.nextInt(99), putOff ? "'2020-01-01'" : null);
      expected.put(id, (ObjectNode) ConnectJson.parse(Rig.json(whole)));
      items.add(service.sentItem(id, whole));
      if (putOff) {
        patch(id, "{'expiresAt':" + FUTURE + "}");
      }
    } else {
      List<String> forms =
          List.of(
              "{'available':%2$s}",
              "{'attributes':{'a':%1$s}}",
              "{'attributes':{'a':%1$s,'b':%2$s}}",
              "{'attributes':{'b':null},'score':%1$s}",
              "{'attributes':null,'available':%2$s}",
              "{'score':null,'features':[2,%1$s]}");
      patch(
          id,
          forms
              .get(random.nextInt(forms.size()))
              .formatted(random.nextInt(999), random.nextBoolean()));
    }
  }

  private void patch(String id, String json) {
    merge(expected.get(id), ConnectJson.parse(Rig.json(json)));
    patches.add(service.sentPatch(id, json));
  }

  /** RFC 7396. */
  private static void merge(ObjectNode target, JsonNode patch) {
    patch.forEachEntry(
        (name, value) -> {
          if (value.isNull()) {
            target.remove(name);
          } else if (value.isObject()) {
            merge(target.withObjectProperty(name), value);
          } else {
            target.set(name, value);
          }
        });
  }

  private static void compact(Deque<CheckedRecord> topic) {
    Set<ByteBuffer> keys = new HashSet<>();
    for (var newestFirst = topic.descendingIterator(); newestFirst.hasNext(); ) {
      CheckedRecord record = newestFirst.next();
      if (!keys.add(ByteBuffer.wrap(record.origin().key())) || record.stored() == null) {
        newestFirst.remove();
      }
    }
  }
}
