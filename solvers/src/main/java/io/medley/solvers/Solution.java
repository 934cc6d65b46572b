package io.medley.solvers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chosen set, with how good it is and what it took to find. Any thread may read it. A set from a
 * shortlist works out its bound, baseline, similarities and coverage when one of them is first
 * read, and holds the shortlist until then.
 */
public final class Solution {

  /**
   * One member of the set.
   *
   * @param id the item's id
   * @param labels the item's labels
   * @param gain the value it adds to the members listed before it
   * @param because why it is in a user's set; null in a set that is not personal
   * @param attributes those that the option {@code fields} names
   */
  public record Pick(
      String id,
      List<String> labels,
      double gain,
      @Nullable Because because,
      Map<String, Object> attributes) {
    /** A member without attributes. */
    public Pick(String id, List<String> labels, double gain, @Nullable Because because) {
      this(id, labels, gain, because, Map.of());
    }

    /** A member of a set that is not personal. */
    public Pick(String id, List<String> labels, double gain) {
      this(id, labels, gain, null);
    }
  }

  /**
   * How much of one label's quota the set uses.
   *
   * @param label the label
   * @param used members that have it
   * @param limit the most allowed, or null
   * @param atLeast the fewest asked for, or null
   */
  public record LimitUse(
      String label, int used, @Nullable Integer limit, @Nullable Integer atLeast) {}

  /** The set's figures that come with choosing it. */
  @Internal
  public record Totals(double value, double cost, boolean exact, int catalogSize) {}

  /** Those that take more work. */
  @Internal
  public record Measures(
      double upperBound,
      @Nullable Double guarantee,
      double baseline,
      @Nullable Double meanSimilarity,
      @Nullable Double maxSimilarity,
      double coverage) {}

  /** The algorithm's own run. */
  @Internal
  public record Run(int k, long valueQueries, long independenceQueries, @Nullable Long rounds) {}

  /** How the set stands against what was asked. */
  @Internal
  public record Compliance(
      List<LimitUse> limitUse,
      @Nullable String shortfall,
      List<String> warnings,
      boolean settled,
      boolean hasMore) {}

  private final List<Pick> picks;
  private final Totals totals;
  private final Deferred<Measures> measures;
  private final Run run;
  private final Compliance compliance;

  @Internal
  public Solution(
      List<Pick> picks,
      Totals totals,
      Supplier<Measures> measures,
      Run run,
      Compliance compliance) {
    this(picks, totals, new Deferred<>(measures), run, compliance);
  }

  private Solution(
      List<Pick> picks,
      Totals totals,
      Deferred<Measures> measures,
      Run run,
      Compliance compliance) {
    this.totals = totals;
    this.picks = List.copyOf(picks);
    this.measures = measures;
    this.run = run;
    this.compliance = compliance;
  }

  /** Works out every figure now, for a reader that must not be kept waiting. */
  @Internal
  public Solution measured() {
    measures.get();
    return this;
  }

  /** The same solution, with one reason for each member, in their order. */
  @Internal
  public Solution explained(List<? extends @Nullable Because> reasons) {
    List<Pick> explained = new ArrayList<>();
    for (Pick pick : picks) {
      explained.add(
          new Pick(
              pick.id(),
              pick.labels(),
              pick.gain(),
              reasons.get(explained.size()),
              pick.attributes()));
    }
    return new Solution(explained, totals, measures, run, compliance);
  }

  /** The same solution, with other words for why it is short. */
  @Internal
  public Solution withShortfall(String words) {
    return new Solution(
        picks,
        totals,
        measures,
        run,
        new Compliance(limitUse(), words, warnings(), settled(), hasMore()));
  }

  /** The same solution, with these warnings before its own. */
  @Internal
  public Solution warningOf(List<String> first) {
    List<String> all = Stream.concat(first.stream(), warnings().stream()).toList();
    return new Solution(
        picks,
        totals,
        measures,
        run,
        new Compliance(limitUse(), shortfall(), all, settled(), hasMore()));
  }

  /** The same solution, saying that it was chosen from a shortlist of so many items. */
  @Internal
  public Solution fromShortlistOf(int items) {
    return new Solution(
        picks, new Totals(value(), cost(), false, items), measures, run, compliance);
  }

  /** The members, best first. Their gains add up to the value. */
  public List<Pick> picks() {
    return picks;
  }

  /** The members' ids, best first. */
  public List<String> ids() {
    return picks.stream().map(Pick::id).toList();
  }

  /** The objective's value for this set. */
  public double value() {
    return totals.value();
  }

  /** A value that no set within the limits exceeds, on the same audience as {@link #value}. */
  public double upperBound() {
    return measures.get().upperBound();
  }

  /** The value of a random set that meets the same controls, drawn with the seed. */
  public double baseline() {
    return measures.get().baseline();
  }

  /** The similarity of the closest two members, or null below two members. */
  public @Nullable Double maxSimilarity() {
    return measures.get().maxSimilarity();
  }

  /** The mean similarity of two members, or null below two members. */
  public @Nullable Double meanSimilarity() {
    return measures.get().meanSimilarity();
  }

  /** The mean similarity of an item in the audience to its nearest member, from 0 to 1. */
  public double coverage() {
    return measures.get().coverage();
  }

  /** The members' costs, added up. */
  public double cost() {
    return totals.cost();
  }

  /** False when the figures describe a sample of the catalogue, or a shortlist. */
  public boolean exact() {
    return totals.exact();
  }

  /** The number of unexpired items in the catalogue. */
  public int catalogSize() {
    return totals.catalogSize();
  }

  /**
   * The theorem's ratio: the optimum is at most this many times the expected value. Null where the
   * theorem's assumptions do not hold.
   */
  public @Nullable Double guarantee() {
    return measures.get().guarantee();
  }

  /** The limits form a k-system with this k. */
  public int k() {
    return run.k();
  }

  /** The gains that the algorithm asked for; refinement is not counted. */
  public long valueQueries() {
    return run.valueQueries();
  }

  /** The feasibility checks that the algorithm asked for; refinement is not counted. */
  public long independenceQueries() {
    return run.independenceQueries();
  }

  /** Rounds of parallel value queries, or null when the algorithm does not work in rounds. */
  public @Nullable Long rounds() {
    return run.rounds();
  }

  /** Use of each limit that is named or that a member counts against, in label order. */
  public List<LimitUse> limitUse() {
    return compliance.limitUse();
  }

  /** In words, why there are fewer items than were asked for; otherwise null. */
  public @Nullable String shortfall() {
    return compliance.shortfall();
  }

  /** In words, the controls that a lenient selector could not honour, and faults in the items. */
  public List<String> warnings() {
    return compliance.warnings();
  }

  /** False when the limit on changes held the set back, so that selecting again may improve it. */
  public boolean settled() {
    return compliance.settled();
  }

  /** Whether any item outside the set might be on a later page; see {@link Selector#after}. */
  public boolean hasMore() {
    return compliance.hasMore();
  }

  @Override
  public String toString() {
    return ids() + " worth " + value() + " of at most " + upperBound();
  }
}
