package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.similarity.Projections;
import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExcerptTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 64, 65, 150})
  void anExcerptGivesTheSetOfACatalogueOfTheSameItems(int size) {
    Random random = new Random(size);
    Catalog whole = new Catalog();
    for (int i = 0; i < 400; i++) {
      List<String> labels = List.of("a" + random.nextInt(5), "b" + random.nextInt(9));
      String id = i % 2 == 0 ? "item" + i : Integer.toString(i);
      whole.put(
          CatalogItem.of(
                  id, labels, random.nextFloat(), random.nextFloat() - 0.5f, random.nextFloat())
              .withCost(1 + random.nextInt(4)));
    }
    Candidates all = Candidates.all(whole.snapshot(), Similarity.cosine());
    int[] elements = random.ints(0, all.size()).distinct().limit(size).sorted().toArray();
    double[] scores = random.doubles(all.size()).toArray();
    Catalog plain = new Catalog();
    for (int element : elements) {
      plain.put(whole.get(all.get(element).id()).withScore(scores[element]));
    }

    Snapshot excerpt =
        Excerpt.of(all, elements, e -> scores[e], e -> Projections.vector(all.space(), e));

    assertThat(excerpt.labels()).isEqualTo(plain.labels());
    assertThat(select(excerpt).picks()).isEqualTo(select(plain.snapshot()).picks());
    assertThat(select(excerpt).upperBound()).isEqualTo(select(plain.snapshot()).upperBound());
  }

  private static Solution select(Snapshot items) {
    return Selector.of(items).limit("*", 2).budget(9.0).lenient().select();
  }
}
