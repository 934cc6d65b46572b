package io.medley.solvers.personal.rank;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Retriever;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StrategyTest {
  /** A whole new recommender: the episodes after the one last watched. It scans no catalogue. */
  private record NextEpisodes(ItemIndex items) implements Retriever {
    @Override
    public Evidence retrieve(Query query) {
      int last = query.met()[0];
      return new Evidence() {
        @Override
        public int[] best(int count) {
          return IntStream.range(last, items.size())
              .filter(item -> !query.excluded().get(item))
              .limit(count)
              .toArray();
        }

        @Override
        public double score(int item) {
          return item > last ? 1.0 / (item - last) : 0;
        }
      };
    }
  }

  private static final Strategy NEXT = Strategy.of("next", NextEpisodes::new);

  private final LearnedCatalog catalog = new LearnedCatalog(20_000);
  private final History history = History.of(List.of(Reaction.event("e500", "watch", 1, 1)), 9);

  @BeforeEach
  void fillTheCatalogue() {
    for (int i = 100; i < 1000; i++) {
      List<String> labels = List.of(i == 101 ? "Rare" : i % 2 == 0 ? "Even" : "Odd");
      catalog.put(CatalogItem.of("e" + i, labels, 1, i).withScore((double) -i));
    }
  }

  @Test
  void aNewRetrieverGetsFiltersLimitsPinsAndFloorsWithNoMoreCode() {
    assertThat(select(NEXT, options(2))).containsExactly("e501", "e502");
    assertThat(select(NEXT, options(2).only("Even").exclude("e502")))
        .containsExactly("e504", "e506");
    assertThat(select(NEXT, options(3).limit("Odd", 1))).containsExactly("e501", "e502", "e504");
    assertThat(select(NEXT, options(2).pin("e100"))).containsExactly("e501", "e100");
    assertThat(select(NEXT, options(2).atLeast("Rare", 1))).containsExactly("e501", "e101");
  }

  @Test
  void aRankerBlendsTheCandidatesOfSeveralRetrievers() {
    Strategy blend =
        new Strategy(
            "blend",
            List.of(NEXT.sources().get(0), Strategy.named("score").sources().get(0)),
            Ranker.SUM);

    assertThat(select(blend, options(4))).containsExactly("e501", "e502", "e100", "e101");
  }

  @Test
  void everyNamedStrategyKeepsToTheQuerysFilter() {
    for (Strategy strategy : Strategy.ALL) {
      assertThat(select(Strategy.named(strategy.name()), options(500).only("Even")))
          .hasSize(449)
          .doesNotContain("e500", "e501");
    }
  }

  private static Options.Builder options(int size) {
    return Options.builder().size(size).diversity(0);
  }

  private List<String> select(Strategy strategy, Options.Builder options) {
    return catalog.recommender(options.build(), strategy).select(history, List.of()).ids();
  }
}
