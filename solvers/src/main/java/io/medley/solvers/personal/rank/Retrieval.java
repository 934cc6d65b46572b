package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.rank.Strategy.Source;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.PopularityRetriever;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Retriever;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A strategy's retrievers, made for one snapshot's items. Any number of threads may share that of
 * {@link Strategy#DEFAULT}.
 *
 * @param linkedOnly whether an item qualifies only if a source {@linkplain Evidence#links links} it
 */
@Internal
public record Retrieval(
    Strategy strategy, ItemIndex items, List<Retriever> retrievers, boolean linkedOnly) {
  /** The length of a shortlist, unless the set is large. */
  public static final int SHORTLIST = 200;

  public static Retrieval of(Strategy strategy, ItemIndex items) {
    return new Retrieval(
        strategy,
        items,
        strategy.sources().stream().map(s -> s.retriever().apply(items)).toList(),
        false);
  }

  /** The same, but only for the items that a source links to the request's subject. */
  Retrieval ofLinkedItems() {
    return new Retrieval(strategy, items, retrievers, true);
  }

  /** With one more source, which gives all the candidates. The others only help to rank them. */
  Retrieval ledBy(String name, Retriever leader) {
    List<Source> sources = new ArrayList<>();
    strategy.sources().forEach(one -> sources.add(new Source(one.name(), 0, one.retriever())));
    sources.add(new Source(name, 1, unused -> leader));
    return new Retrieval(
        new Strategy(strategy.name(), sources, strategy.ranker()),
        items,
        Stream.concat(retrievers.stream(), Stream.of(leader)).toList(),
        false);
  }

  /** Each source's answer, in the strategy's order. */
  public List<Evidence> evidence(Query query) {
    return retrievers.stream().map(retriever -> retriever.retrieve(query)).toList();
  }

  /** Each source's share of a shortlist of this length, together and in rising order. */
  public int[] candidates(Query query, List<Evidence> evidence, int length) {
    List<int[]> shares = new ArrayList<>();
    // Without likes most sources are silent, so the others give a whole shortlist each.
    boolean cold = query.isCold();
    for (int source = 0; source < evidence.size(); source++) {
      double usualShare = strategy.sources().get(source).share();
      if (usualShare == 0) {
        continue;
      }
      double share = cold ? 1 : usualShare;
      shares.add(evidence.get(source).best((int) Math.ceil(share * length)));
    }
    int[] offered = Elements.merged(shares.toArray(int[][]::new));

    return linkedOnly
        ? Arrays.stream(offered).filter(item -> qualifies(evidence, item)).toArray()
        : offered;
  }

  /**
   * What its source of popular items, if it has one, offers for a usual shortlist. That is quick.
   */
  int[] popular(Query query) {
    for (int source = 0; source < retrievers.size(); source++) {
      if (retrievers.get(source) instanceof PopularityRetriever popular) {
        return popular
            .retrieve(query)
            .best((int) Math.ceil(strategy.sources().get(source).share() * SHORTLIST));
      }
    }
    return new int[0];
  }

  /** Whether an item may be in the answer, as far as the request's subject goes. */
  boolean qualifies(List<Evidence> evidence, int item) {
    return !linkedOnly || evidence.stream().anyMatch(source -> source.links(item));
  }
}
