package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResultCacheTest {
  /** An item's price, with a count of the evaluations. It reads the id, so that none is shared. */
  private static final class Price implements ItemFunction {
    private int evaluations;

    @Override
    public List<String> fields() {
      return List.of("price", "id");
    }

    @Override
    public double apply(List<Object> values, long now) {
      evaluations++;
      return (Double) values.get(0);
    }
  }

  private static CatalogItem item(int id, int price, int stock) {
    return CatalogItem.of("i" + id, List.of(), 1)
        .withAttributes(Map.of("price", price, "stock", stock));
  }

  @Test
  void onlyAnItemWhoseReadFieldsHaveChangedIsEvaluatedAgain() {
    Catalog catalog = Catalog.of(IntStream.range(0, 500).mapToObj(i -> item(i, i, 1)).toList());
    Price price = new Price();
    catalog.snapshot().results(price, 0);

    catalog.put(item(3, 3, 0));
    catalog.put(item(4, 40, 1));

    assertThat(catalog.snapshot().results(price, 0).of(4)).isEqualTo(40);
    assertThat(price.evaluations).isEqualTo(501);
  }

  @Test
  void resultsAndGroupsAreRightForSnapshotsInAnyOrder() {
    Random random = new Random(1);
    Catalog catalog = new Catalog();
    List<Snapshot> snapshots = new ArrayList<>();
    List<Price> functions = List.of(new Price(), new Price());
    ItemNumbers numbers = ItemNumbers.of(catalog.snapshot());

    for (int step = 0; step < 300; step++) {
      for (int write = random.nextInt(9); write > 0; write--) {
        catalog.put(
            item(random.nextInt(200), random.nextInt(9), step).withGroup("g" + random.nextInt(9)));
        catalog.remove("i" + random.nextInt(600));
      }
      snapshots.add(catalog.snapshot());
      Snapshot some = snapshots.get(Math.max(0, step - random.nextInt(5)));
      Price price = functions.get(random.nextInt(2));
      numbers = numbers.following(some).numbers();

      Results byNumber = numbers.results(price, 0);
      double[] inIdOrder = Candidates.all(some, Similarity.cosine()).values(price, 0);
      List<CatalogItem> items = some.items();
      for (int i = 0; i < items.size(); i++) {
        Object expected = items.get(i).attributes().get("price");
        assertThat(List.of(inIdOrder[i], byNumber.of(numbers.find(items.get(i).id()))))
            .containsOnly((Double) expected);
      }
      assertThat(some.idsInGroups(Set.of("g1")))
          .containsExactlyInAnyOrderElementsOf(
              items.stream()
                  .filter(item -> "g1".equals(item.group()))
                  .map(CatalogItem::id)
                  .toList());
    }
  }
}
