package io.medley.topology.view;

import io.medley.solvers.personal.retrieve.KeywordSearch;
import io.medley.solvers.personal.retrieve.KeywordSearch.Hit;
import java.util.BitSet;
import java.util.List;

/** Stands in for a keyword index that is still being built. It finds nothing, and says why. */
final class NoKeywordsYet implements KeywordSearch {
  @Override
  public List<Hit> best(BitSet excluded, int count) {
    return List.of();
  }

  @Override
  public List<String> fieldsMatched(int item) {
    return List.of();
  }

  @Override
  public List<String> warnings() {
    return List.of("the keyword index is still being built, so this search went by meaning alone");
  }

  @Override
  public void close() {}
}
