package io.medley.solvers.personal;

import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.Strategy.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** A strategy's retrievers, made for one snapshot's items. Any number of threads may share it. */
record Retrieval(Strategy strategy, ItemIndex items, List<Retriever> retrievers) {
  /** The length of a shortlist, unless the set is large. */
  static final int SHORTLIST = 200;

  static Retrieval of(Strategy strategy, ItemIndex items) {
    return new Retrieval(
        strategy, items, strategy.sources().stream().map(s -> s.retriever().apply(items)).toList());
  }

  /** The same ranker and items, with no source yet. */
  Retrieval withoutSources() {
    return new Retrieval(
        new Strategy(strategy.name(), List.of(), strategy.ranker()), items, List.of());
  }

  /** With one more source, which gives all the candidates. The others only help to rank them. */
  Retrieval ledBy(String name, Retriever leader) {
    List<Source> sources = new ArrayList<>();
    strategy.sources().forEach(one -> sources.add(new Source(one.name(), 0, one.retriever())));
    sources.add(new Source(name, 1, unused -> leader));
    return new Retrieval(
        new Strategy(strategy.name(), sources, strategy.ranker()),
        items,
        Stream.concat(retrievers.stream(), Stream.of(leader)).toList());
  }

  /** Each source's answer, in the strategy's order. */
  List<Evidence> evidence(Query query) {
    return retrievers.stream().map(retriever -> retriever.retrieve(query)).toList();
  }

  /** Each source's share of a shortlist of this length, together and in rising order. */
  int[] candidates(Query query, List<Evidence> evidence, int length) {
    BitSet candidates = new BitSet(items.size());
    // Without likes most sources are silent, so the others give a whole shortlist each.
    boolean cold = query.isCold();
    for (int source = 0; source < evidence.size(); source++) {
      double usualShare = strategy.sources().get(source).share();
      if (usualShare == 0) {
        continue;
      }
      double share = cold ? 1 : usualShare;
      for (int item : evidence.get(source).best((int) Math.ceil(share * length))) {
        candidates.set(item);
      }
    }
    return Elements.of(candidates);
  }
}
