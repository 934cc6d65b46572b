package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import java.util.List;

/**
 * The candidates of a request that gives nothing to rank by: the items with the highest scores.
 * Where no score tells items apart, they are the popular ones, and a fair sample if those are too
 * few.
 */
@Internal
public record SharedRelevance(ItemIndex items) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    Retriever leader =
        items.byScore().highest() > 0
            ? items.byScore().asSource(List.of())
            : new PopularityRetriever(items);
    Evidence first = leader.retrieve(query);
    return new Evidence() {
      @Override
      public int[] best(int count) {
        int[] best = first.best(count);
        return best.length >= count
            ? best
            : Elements.union(best, items.byHash().best(query, count - best.length));
      }

      @Override
      public double score(int item) {
        return first.score(item);
      }
    };
  }
}
