package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ItemNumbersTest {
  private final Catalog catalog = new Catalog();

  @Test
  void anItemKeepsItsNumberWhileOthersComeAndGoAndGetsItBackWhenItReturns() {
    IntStream.range(0, 200).forEach(i -> put("id" + i));
    ItemNumbers first = ItemNumbers.of(catalog.snapshot());
    catalog.remove("id7");
    put("a new one");
    put("id9");
    ItemNumbers.Step step = first.following(catalog.snapshot());
    ItemNumbers second = step.numbers();
    put("id7");
    ItemNumbers third = second.following(catalog.snapshot()).numbers();

    assertThat(step.changed().stream().mapToObj(second::id))
        .containsExactlyInAnyOrder("id7", "id9", "a new one");
    assertThat(second.find("id7")).isNegative();
    assertThat(first.find("a new one")).isNegative();
    assertThat(second.get(first.find("id199")).id()).isEqualTo("id199");
    assertThat(third.findAll(200, i -> "id" + i)).isEqualTo(first.findAll(200, i -> "id" + i));
  }

  @Test
  void eachStepHasTheSnapshotsItemsInIdOrderHoweverTheyChange() {
    Random random = new Random(1);
    ItemNumbers numbers = ItemNumbers.of(catalog.snapshot());
    Snapshot before = catalog.snapshot();
    for (int step = 0; step < 400; step++) {
      for (int change = random.nextInt(8); change > 0; change--) {
        String id = (random.nextBoolean() ? "x" : "") + random.nextInt(150);
        if (random.nextInt(10) < (step / 100 % 2 == 0 ? 9 : 1)) {
          put(id);
        } else {
          catalog.remove(id);
        }
      }
      // A recommender that is first used late takes the numbers back in time.
      Snapshot next = step % 7 == 0 ? before : catalog.snapshot();
      before = step % 3 == 0 ? catalog.snapshot() : before;
      ItemNumbers now = numbers.following(next).numbers();
      numbers = now;

      List<String> ids = next.items().stream().map(CatalogItem::id).toList();
      int[] sorted = now.inIdOrder(now.live().stream().toArray());
      assertThat(Arrays.stream(sorted).mapToObj(item -> now.get(item).id()).toList())
          .isEqualTo(ids);
      assertThat(now.findAll(ids.size(), ids::get)).isEqualTo(sorted);
      assertThat(now.size()).isLessThanOrEqualTo(2 * ids.size());
    }
  }

  private void put(String id) {
    catalog.put(CatalogItem.of(id, List.of()));
  }
}
