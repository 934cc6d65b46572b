package io.medley.topology.users;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.Rig;
import io.medley.topology.store.PrefixedStore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WithdrawnSetsTest {
  @Test
  void aReleasesVersionsGetTheSaltAndStayReadableThroughoutEvenAcrossARestart() {
    PrefixedStore store = new PrefixedStore(Rig.storeInMemory("users"), "all/");
    for (int user = 0; user < 1_500; user++) {
      store.in("withdrawn").put(Interactions.pseudonym("films/me/" + user), version(user));
    }

    assertThat(new WithdrawnSets(store).moveSome()).isTrue();
    assertAllReadable(new WithdrawnSets(store));
    assertThat(new WithdrawnSets(store).moveSome()).isFalse();

    assertAllReadable(new WithdrawnSets(store));
    assertThat(store.keys()).noneMatch(key -> key.contains(Interactions.pseudonym("films/me/7")));
  }

  private static void assertAllReadable(WithdrawnSets sets) {
    IntStream.range(0, 1_500)
        .forEach(
            user -> assertThat(sets.get(new Key("films", "me/" + user))).isEqualTo(version(user)));
  }

  private static byte[] version(int user) {
    return new byte[] {(byte) user};
  }
}
