package io.medley.experiments;

import io.medley.solvers.adaptive.AdaptRandomGreedy;
import io.medley.solvers.adaptive.AdaptiveObjective;
import io.medley.solvers.advertising.Campaign;
import io.medley.solvers.advertising.Network;
import io.medley.solvers.algorithm.Algorithms;
import io.medley.solvers.algorithm.Outcome;
import io.medley.solvers.algorithm.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Advertising several products. A seed fixes the users' valuations as well as the algorithms'
 * random choices, and every contender is scored on the same valuations; only the adaptive ones see
 * any of them.
 */
final class SocialStudy implements Study {
  /** Keeps the valuations' random numbers apart from the algorithms'. */
  private static final long VALUATION_STREAM = 0x5eed_0000_0000L;

  private final Network network;
  private final StudyOptions options;
  private final Campaign campaign;
  private final AdaptiveObjective adaptive;

  SocialStudy(Network network, StudyOptions options) {
    this.network = network;
    this.options = options;
    campaign = new Campaign(network, options.products);
    adaptive = campaign.adaptiveRevenue();
  }

  @Override
  public String setting() {
    return ("Revenue from %s products among %s users with %s directed edges. At most %s samples"
            + " for each user and m of each product. Valuations are Pareto II with mean 1, and"
            + " every algorithm is scored on the same realisations.")
        .formatted(
            options.products,
            NumberText.of(network.users()),
            NumberText.of(network.edges()),
            options.perUser);
  }

  @Override
  public List<Integer> sizes() {
    return options.sizesOr(List.of(5, 10, 20, 30, 40, 50));
  }

  @Override
  public Problem problem(int size) {
    return new Problem(campaign.expectedRevenue(), campaign.limits(options.perUser, size));
  }

  @Override
  public List<Contender> contenders() {
    List<Contender> all = new ArrayList<>(Contender.nonAdaptive());
    int style = Algorithms.names().size();
    all.add(
        new Contender(
            Contender.ADAPTIVE,
            style,
            Contender.Kind.RANDOMISED,
            (problem, seed) ->
                play(AdaptRandomGreedy.start(adaptive, problem.constraint(), seed), seed)));
    all.add(
        new Contender(
            Contender.ADAPTIVE_KEEPING_ALL,
            style + 1,
            Contender.Kind.RANDOMISED,
            (problem, seed) ->
                play(AdaptRandomGreedy.start(adaptive, problem.constraint(), seed, 1), seed)));
    return all;
  }

  @Override
  public double utility(Outcome outcome, int seed) {
    return campaign.revenue(valuations(seed)).of(outcome.elements()).value();
  }

  @Override
  public List<Integer> ranks() {
    return Stream.of(2, 4, 8, 16, 32, 64, 128).map(each -> each * options.products).toList();
  }

  @Override
  public Problem problemOfRank(int rank) {
    return problem(rank / options.products);
  }

  private Outcome play(AdaptRandomGreedy policy, int seed) {
    double[] valuations = valuations(seed);
    while (policy.next().isPresent()) {
      policy.observe(campaign.revealedBy(policy.next().getAsInt(), valuations));
    }
    return new Outcome(
        policy.chosen(),
        policy.expectedValue(),
        policy.valueQueries(),
        policy.independenceQueries(),
        null,
        policy.guarantee());
  }

  private double[] valuations(int seed) {
    return campaign.drawValuations(VALUATION_STREAM + seed);
  }
}
