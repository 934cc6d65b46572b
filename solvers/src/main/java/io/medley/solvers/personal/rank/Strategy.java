package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.retrieve.AttributeSignals;
import io.medley.solvers.personal.retrieve.FanRetriever;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.PairRetriever;
import io.medley.solvers.personal.retrieve.PopularityRetriever;
import io.medley.solvers.personal.retrieve.RepeatRetriever;
import io.medley.solvers.personal.retrieve.Retriever;
import io.medley.solvers.personal.retrieve.ScoreRetriever;
import io.medley.solvers.personal.retrieve.SharedRelevance;
import io.medley.solvers.personal.retrieve.TasteRetriever;
import io.medley.solvers.personal.retrieve.UserSignals;
import io.medley.solvers.personal.retrieve.WalkRetriever;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A named way to recommend: where candidates come from, and how they are ranked. To add a source,
 * write its {@link Retriever} and give it a line in {@link #DEFAULT}. The ranker then learns what
 * its signals are worth, and {@code evaluate} reports it alone too.
 */
@Internal
public record Strategy(String name, List<Source> sources, Ranker ranker) {

  /**
   * A named source of candidates.
   *
   * @param share how many it gives, as a share of the shortlist's length; 0 if it only helps to
   *     rank
   * @param retriever makes the retriever for a snapshot's items
   */
  public record Source(String name, double share, Function<ItemIndex, Retriever> retriever) {}

  /** What {@code select}, {@code evaluate} and feeds use. */
  public static final Strategy DEFAULT =
      new Strategy(
          "blend",
          List.of(
              new Source("pairs", 0.7, PairRetriever::new),
              new Source("walks", 0.2, WalkRetriever::new),
              new Source("fans", 0.15, FanRetriever::new),
              new Source("factors", 0.25, TasteRetriever::ofFactors),
              new Source("content", 1, TasteRetriever::ofContent),
              new Source("labels", 0.25, ItemIndex::labels),
              new Source("repeats", 0.35, RepeatRetriever::new),
              new Source("popularity", 0.15, PopularityRetriever::new),
              new Source("score", 0.1, ScoreRetriever::of),
              new Source("attributes", 0, AttributeSignals::new),
              new Source("user", 0, UserSignals::new)),
          new LearnedRanker());

  /** For a request that gives nothing to rank by. */
  static final Strategy SHARED = of("shared", SharedRelevance::new);

  /** Each of the default's sources alone. */
  public static final List<Strategy> ALONE = DEFAULT.alone();

  /** All that have a name on the command line. */
  public static final List<Strategy> ALL =
      Stream.concat(Stream.of(DEFAULT), ALONE.stream()).toList();

  /** Ranks by one retriever's own scores. */
  public static Strategy of(String name, Function<ItemIndex, Retriever> retriever) {
    return new Strategy(name, List.of(new Source(name, 1, retriever)), Ranker.SUM);
  }

  /** Whether it aims at what users take, and so heeds click rates and explores. */
  boolean learnsFromOutcomes() {
    return ranker instanceof LearnedRanker || equals(SHARED);
  }

  /** Each of its sources that offers items, alone. */
  public List<Strategy> alone() {
    return sources.stream()
        .filter(one -> one.share() > 0)
        .map(one -> of(one.name(), one.retriever()))
        .toList();
  }

  /** The one of {@link #ALL} that has this name. */
  public static Strategy named(String name) {
    for (Strategy strategy : ALL) {
      if (strategy.name.equals(name)) {
        return strategy;
      }
    }
    throw InvalidValueException.unknownName(
        "recommender", name, ALL.stream().map(Strategy::name).collect(Collectors.joining(", ")));
  }
}
