package io.medley.topology.sources;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feedback;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackSourceTopicTest {
  private static final String ORDER =
      "'customer_id':'ann','product_id':'tea','quantity':%d,'created_at':'2026-01-0%d'";
  private static final String RATING =
      "'user_id':'ann','movie_id':'up','rating':%d,'created_at':'2026-01-01'";

  private final SourceRig shop = new SourceRig();

  @Test
  void deletingOneOrderTakesBackThatOrderAlone() {
    shop.change("c", 1, ORDER.formatted(1, 1)).change("c", 2, ORDER.formatted(2, 2));
    shop.change("c", 3, ORDER.formatted(4, 3));
    assertThat(reactions()).containsExactly("purchase 1.0", "purchase 2.0", "purchase 4.0");

    shop.restart().change("d", 2, null).send("{'id':2}", null);
    assertThat(reactions()).containsExactly("purchase 1.0", "purchase 4.0");

    shop.change("u", 1, ORDER.formatted(8, 1));
    assertThat(reactions()).containsExactlyInAnyOrder("purchase 8.0", "purchase 4.0");

    shop.send(null, "{'op':'t','source':{}}");
    assertThat(reactions()).isEmpty();
  }

  @Test
  void itLeavesAnotherProducersOrderAndTheTimesOfTheOthers() {
    String earlier = "{'item':'tea','event':'purchase','value':9,'timestamp':1700000000000}";
    shop.feedback.add(
        Map.entry("shop/ann", RecordJson.read(SourceRig.json(earlier), Feedback.class)));
    shop.change("c", 1, ORDER.formatted(1, 1)).change("c", 2, ORDER.formatted(2, 2));
    shop.change("d", 2, null).change("c", 2, ORDER.formatted(4, 2));

    assertThat(reactions()).containsExactly("purchase 9.0", "purchase 1.0", "purchase 4.0");
    assertThat(shop.feedback).filteredOn(sent -> sent.getValue().getValue() == 1).hasSize(1);
  }

  @Test
  void anEventStandsWhileAnotherRowHasItsId() {
    String order = "'event_id':'e1'," + ORDER.formatted(1, 1);
    shop.change("c", 1, order).change("c", 2, order).change("d", 1, null);
    assertThat(reactions()).containsExactly("purchase 1.0");

    shop.change("d", 2, null);
    assertThat(reactions()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theAmountsAddUpToTheTablesThroughManyChanges(int seed) {
    Random random = new Random(seed);
    Map<Integer, Integer> table = new HashMap<>();
    Map<Integer, Integer> times = new HashMap<>();
    String order = "'customer_id':'ann','product_id':'tea','quantity':%d,'timestamp':%d";
    for (int step = 0; step < 1_000; step++) {
      int id = random.nextInt(100);
      if (random.nextInt(600) < step) {
        table.remove(id);
        times.remove(id);
        shop.change("d", id, null);
      } else {
        table.put(id, 1 + random.nextInt(5));
        times.putIfAbsent(id, 1_700_000_000 + step);
        shop.change("u", id, order.formatted(table.get(id), times.get(id)));
      }
      if (step % 20 == 19) {
        assertThat(
                reactions().stream()
                    .mapToDouble(one -> Double.parseDouble(one.split(" ")[1]))
                    .sum())
            .as("after step %s", step)
            .isEqualTo(table.values().stream().mapToInt(quantity -> quantity).sum());
      }
    }
  }

  @Test
  void aRedeliveredRowOrAChangeToAnotherColumnSendsNothing() {
    String order = "'customer_id':'ann','product_id':'tea','quantity':1,'status':'%s'";
    shop.change("c", 1, order.formatted("new")).change("r", 1, order.formatted("new"));
    shop.change("u", 1, order.formatted("shipped"));

    assertThat(shop.feedback).hasSize(1);
  }

  @Test
  void aRatingCanBeChangedDeletedAndGivenAgainUnderTheSameTime() {
    shop.change("c", 1, RATING.formatted(5)).change("u", 1, RATING.formatted(2));
    assertThat(reactions()).containsExactly("RATING 2.0");

    shop.change("d", 1, null);
    assertThat(reactions()).isEmpty();

    shop.change("c", 2, RATING.formatted(4));
    assertThat(reactions()).containsExactly("RATING 4.0");
  }

  @Test
  void deletingAViewLeavesALike() {
    shop.change("c", 1, "'user_id':'ann','item_id':'tea','kind':'like'");
    shop.change("c", 2, "'user_id':'ann','item_id':'tea','kind':'view'").change("d", 2, null);

    assertThat(reactions()).containsExactly("LIKE 0.0");
  }

  @Test
  void aTableWithoutAPrimaryKeyIsFollowedByItsOldRows() {
    String five = "{" + RATING.formatted(5) + "}";
    String two = "{" + RATING.formatted(2) + "}";
    shop.send(null, "{'op':'c','after':" + five + "}");
    shop.send(null, "{'op':'u','before':" + five + ",'after':" + two + "}");
    assertThat(reactions()).containsExactly("RATING 2.0");

    shop.send(null, "{'op':'d','before':" + two + "}");
    assertThat(reactions()).isEmpty();
  }

  @Test
  void eventsKeyedByTheirUserAddUpAndAreNotKept() {
    shop.restart("event=play");
    shop.send("ann", "{'user':'ann','item':'tea'}").send("ann", "{'user':'ann','item':'tea'}");

    assertThat(reactions()).containsExactly("play 1.0", "play 1.0");
    assertThat(shop.stored()).noneMatch(entry -> entry.startsWith("shop/row/"));
  }

  @Test
  void aDateWithoutItsSchemaIsNotTakenForSeconds() {
    shop.change("c", 1, "'user_id':'ann','item_id':'tea','date':20500");

    assertThat(shop.feedback).isEmpty();
    assertThat(shop.reasons).singleElement().asString().contains("count of days");
  }

  @Test
  void aDeletedRowLeavesNoTraceOfItsUser() {
    shop.change("c", 1, ORDER.formatted(1, 1))
        .change("c", 2, ORDER.formatted(1, 1).replace("ann", "bob"));
    assertThat(shop.stored()).anyMatch(entry -> entry.contains("ann"));

    shop.change("d", 1, null);
    assertThat(shop.stored()).noneMatch(entry -> entry.contains("ann"));
  }

  /** What stands in Ann's history, once the service has applied all that was sent. */
  private List<String> reactions() {
    assertThat(shop.reasons).isEmpty();
    List<Reaction> arrivals = new ArrayList<>();
    for (var sent : shop.feedback) {
      assertThat(sent.getKey()).isEqualTo("shop/ann");
      arrivals.add(Conversions.reaction(Key.parse(sent.getKey()), sent.getValue(), 0));
    }
    return History.of(arrivals, History.DEFAULT_LIMIT).items().stream()
        .flatMap(item -> item.reactions().stream())
        .filter(reaction -> !reaction.retracts())
        .map(r -> (r.event() == null ? r.kind() : r.event()) + " " + r.value())
        .toList();
  }
}
