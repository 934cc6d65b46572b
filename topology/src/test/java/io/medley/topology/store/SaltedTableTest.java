package io.medley.topology.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SaltedTableTest {
  private static final int ENTRIES = 1_500;

  private final PrefixedStore store = new PrefixedStore(Rig.storeInMemory("users"), "all/");

  @Test
  void twoTablesKeepOneKeyUnderDifferentHashes() {
    new SaltedTable(store.in("one"), null).put("42", value(1));
    new SaltedTable(store.in("two"), null).put("42", value(1));

    assertThat(store.in("one").keys()).containsOnlyOnce("salt").hasSize(2);
    assertThat(store.in("one").keys()).isNotEqualTo(store.in("two").keys());
  }

  @Test
  void aReleasesEntriesGetTheSaltAndStayReadableThroughoutEvenAcrossRestarts() {
    IntStream.range(0, ENTRIES).forEach(i -> store.in("old").put("key" + i, value(i)));

    assertThat(reopened().moveSome()).isTrue();
    assertAllReadable(reopened());
    assertThat(reopened().moveSome()).isFalse();

    assertAllReadable(reopened());
    assertThat(store.keys()).noneMatch(key -> key.contains("key"));
  }

  private SaltedTable reopened() {
    return new SaltedTable(store.in("new"), store.in("old"));
  }

  private static void assertAllReadable(SaltedTable table) {
    IntStream.range(0, ENTRIES).forEach(i -> assertThat(table.get("key" + i)).isEqualTo(value(i)));
  }

  private static byte[] value(int number) {
    return new byte[] {(byte) number};
  }
}
