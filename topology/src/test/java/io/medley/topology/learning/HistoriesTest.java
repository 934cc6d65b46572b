package io.medley.topology.learning;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Reaction.Kind;
import io.medley.topology.Rig;
import io.medley.topology.store.PrefixedStore;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoriesTest {
  private static final Key ANN = new Key("films", "ann");
  private static final FeedbackRules RULES = FeedbackRules.DEFAULT;

  private final PrefixedStore store = new PrefixedStore(Rig.storeInMemory("users"), "");

  @Test
  void aLikeThatAReleaseStoredUnder2099CanBeTakenBack() {
    byte[] like = HexFormat.of().parseHex("01" + "01" + "0000000000000000" + "000003b3d512ac00");
    store.put("films/" + Interactions.pseudonym("ann") + "/a", like);
    assertThat(reopened().interests(RULES)).containsExactly("a");

    add(new Reaction("a", Kind.DISLIKE, 0, 5));

    assertThat(reopened().interests(RULES)).isEmpty();
  }

  @Test
  void theOrderOfArrivalAndARedatedReactionSurviveTheStore() {
    // Only items that share a date go by their arrival; those that share a time are a basket.
    long date = 86_400_000;
    Stream.of("c", "a", "d").forEach(id -> add(new Reaction(id, Kind.LIKE, 0, date)));
    add(new Reaction("b", Kind.LIKE, 0, date + 99).arrivedAt(date + 9));
    assertThat(reopened().interests(RULES)).containsExactly("c", "a", "d", "b");

    add(new Reaction("b", Kind.DISLIKE, 0, date + 7));

    assertThat(reopened().interests(RULES)).containsExactly("c", "a", "d");
  }

  @ParameterizedTest
  @CsvSource({"33, 33", "200, 200", "1100, 1032"})
  void eventsWithIdsAndNoTimesCountOnceHoweverOftenTheyAreLoaded(int clicks, double counted) {
    for (int sent = 0; sent < 3 * clicks; sent++) {
      add(new Reaction("a", Kind.VIEW, 1, sent + 1, "click", 1 + sent % clicks, false));
    }

    List<Reaction> kept = reopened().item("a").reactions();
    assertThat(kept.stream().mapToDouble(Reaction::value).sum()).isEqualTo(counted);
  }

  private void add(Reaction reaction) {
    new Histories(store, 9, 1).add(ANN, Histories.fromBytes(Histories.toBytes(reaction)), RULES);
  }

  private History reopened() {
    return new Histories(store, 9, 1).get(ANN);
  }
}
