package io.medley.solvers.personal;

/** The same for everybody: the items' own scores, which in a learned catalogue are popularity. */
record ScoreRetriever(ItemIndex items) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    return Evidence.ofAll(items.normalizedScores(), query);
  }
}
