package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.publish.Outbox;
import io.medley.topology.publish.Publication;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.store.PrefixedStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimestampsTest {
  @Test
  void sharedAndPersonalSetsCarryTheTimeOfTheirPublication(@TempDir Path folder) {
    try (Service service = new Service(folder, Map.of("partitions", "1"))) {
      service.films();
      service.feedback("films/ann", "{'item':'a','kind':'LIKE'}");
      service.pass(Duration.ofDays(1));
      service.feed("films/top", "{'size':2,'personal':true}");
      List<Selection> sets = new ArrayList<>();
      Rig.await(() -> sets.addAll(service.selections()) && sets.size() >= 2);

      long from = Service.START.plus(Duration.ofDays(1)).toEpochMilli();
      assertThat(sets)
          .anyMatch(set -> set.getUser() != null)
          .allSatisfy(set -> assertThat(set.getTimestamp()).isBetween(from, from + 3_600_000));
    }
  }

  @Test
  void aKeysTimestampsRiseEvenWhenTheClockGoesBack() throws SelectionFailure {
    try (Rig rig = new Rig(Map.of())) {
      Rig.await(rig.codecs::canWrite);
      MockProcessorContext<byte[], RoutedValue> context = new MockProcessorContext<>();
      Outbox outbox =
          new Outbox(
              context,
              (key, publication) -> {},
              new PrefixedStore(Rig.storeInMemory("users"), ""),
              rig.codecs,
              1_000);
      Publication last = Publication.NONE;
      List<Long> timestamps = new ArrayList<>();
      for (long clock : new long[] {5_000, 5_000, 1_000, 9_000}) {
        context.setCurrentSystemTimeMs(clock);
        Selection set = Records.withDefaults(Selection.class);
        last = Publication.fromBytes(outbox.publish(Key.parse("films/top"), last, set).toBytes());
        timestamps.add(set.getTimestamp());
      }
      assertThat(timestamps).containsExactly(5_000L, 5_001L, 5_002L, 9_000L);
    }
  }
}
