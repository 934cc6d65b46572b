package io.medley.topology.users;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An active user has gone from a set of a and b to one of b and c, and the store is behind. */
class SetIndexTest {
  private final PrefixedStore all = new PrefixedStore(Rig.storeInMemory("users"), "");
  private final PrefixedStore store = all.in("holders");
  private final SetIndex index = new SetIndex(store, user -> List.of());

  @BeforeEach
  void publishSetAfterSet() {
    index.putLazily("ann", List::of, List.of("a", "b"), 0);
    index.putLazily("ann", List::of, List.of("b", "x"), 0);
    index.putLazily("ann", List::of, List.of("b", "c"), 0);
    assertThat(listed()).containsExactly("a", "b");
  }

  @Test
  void aMemberThatTheStoreDoesNotListYetIsRepaired() {
    UserBacklog backlog = new UserBacklog(all.in("owed"));

    new Repairs(all.in("repairs"), index, backlog).begin("c", Trigger.ITEM_DELETED);

    assertThat(all.in("owed").keys()).containsExactly("ann");
  }

  @Test
  void theStoreCatchesUpAfterAWhile() {
    assertThat(index.advance(index.advance(0))).isEqualTo(Alarm.NEVER);

    assertCaughtUp();
  }

  @Test
  void theStoreCatchesUpWhenTheUserGoesIdle() {
    index.wentIdle("ann");

    assertCaughtUp();
  }

  @Test
  void theStoreCatchesUpAtARestart() {
    assertThat(new SetIndex(store, user -> List.of("b", "c")).activeUsersOf("c")).isEmpty();

    assertCaughtUp();
  }

  @Test
  void aWithdrawnSetLeavesNothing() {
    index.put("ann", List::of, List.of(), false);

    assertThat(store.keys()).isEmpty();
  }

  private void assertCaughtUp() {
    assertThat(listed()).containsExactly("b", "c");
    assertThat(store.keys()).hasSize(2);
  }

  private List<String> listed() {
    return Stream.of("a", "b", "c", "x")
        .filter(item -> index.usersOf(item).get("ann") != null)
        .toList();
  }
}
