package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.similarity.Similarity;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdTableTest {
  @Test
  void manyIdsAtOnceAreFoundWhereASearchFindsThem() {
    Catalog catalog = new Catalog();
    IntStream.range(0, 1_000).forEach(i -> catalog.put(CatalogItem.of("id" + 2 * i, List.of())));
    Candidates all = Candidates.all(catalog.snapshot(), Similarity.cosine());
    List<String> ids =
        Stream.concat(Stream.of(""), IntStream.range(0, 2_000).mapToObj(i -> "id" + i)).toList();

    assertThat(new IdTable(all).findAll(ids.size(), ids::get))
        .containsExactly(ids.stream().mapToInt(id -> Math.max(-1, all.find(id))).toArray());
  }
}
