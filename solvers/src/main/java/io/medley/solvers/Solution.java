package io.medley.solvers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A chosen set, with how good it is and what it took to find. */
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

  /** The set in numbers. */
  @Internal
  public record Measures(
      double value,
      double upperBound,
      double baseline,
      @Nullable Double meanSimilarity,
      @Nullable Double maxSimilarity,
      double coverage,
      double cost,
      boolean exact,
      int catalogSize) {}

  /** The algorithm's own run. */
  @Internal
  public record Run(
      @Nullable Double guarantee,
      int k,
      long valueQueries,
      long independenceQueries,
      @Nullable Long rounds) {}

  /** How the set stands against what was asked. */
  @Internal
  public record Compliance(
      List<LimitUse> limitUse,
      @Nullable String shortfall,
      List<String> warnings,
      boolean settled,
      boolean hasMore) {}

  private final List<Pick> picks;
  private final Measures measures;
  private final Run run;
  private final Compliance compliance;

  @Internal
  public Solution(List<Pick> picks, Measures measures, Run run, Compliance compliance) {
    this.picks = List.copyOf(picks);
    this.measures = measures;
    this.run = run;
    this.compliance = compliance;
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
    return new Solution(explained, measures, run, compliance);
  }

  /** The same solution, with other words for why it is short. */
  @Internal
  public Solution withShortfall(String words) {
    return new Solution(
        picks, measures, run, new Compliance(limitUse(), words, warnings(), settled(), hasMore()));
  }

  /** The same solution, with these warnings before its own. */
  @Internal
  public Solution warningOf(List<String> first) {
    List<String> all = Stream.concat(first.stream(), warnings().stream()).toList();
    return new Solution(
        picks, measures, run, new Compliance(limitUse(), shortfall(), all, settled(), hasMore()));
  }

  /** The same solution, saying that it was chosen from a shortlist of so many items. */
  @Internal
  public Solution fromShortlistOf(int items) {
    Measures sampled =
        new Measures(
            value(),
            upperBound(),
            baseline(),
            meanSimilarity(),
            maxSimilarity(),
            coverage(),
            cost(),
            false,
            items);
    return new Solution(picks, sampled, run, compliance);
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
    return measures.value();
  }

  /** A value that no set within the limits exceeds, on the same audience as {@link #value}. */
  public double upperBound() {
    return measures.upperBound();
  }

  /** The value of a random set that meets the same controls, drawn with the seed. */
  public double baseline() {
    return measures.baseline();
  }

  /** The similarity of the closest two members, or null below two members. */
  public @Nullable Double maxSimilarity() {
    return measures.maxSimilarity();
  }

  /** The mean similarity of two members, or null below two members. */
  public @Nullable Double meanSimilarity() {
    return measures.meanSimilarity();
  }

  /** The mean similarity of an item in the audience to its nearest member, from 0 to 1. */
  public double coverage() {
    return measures.coverage();
  }

  /** The members' costs, added up. */
  public double cost() {
    return measures.cost();
  }

  /** False when the figures describe a sample of the catalogue, or a shortlist. */
  public boolean exact() {
    return measures.exact();
  }

  /** The number of unexpired items in the catalogue. */
  public int catalogSize() {
    return measures.catalogSize();
  }

  /**
   * The theorem's ratio: the optimum is at most this many times the expected value. Null where the
   * theorem's assumptions do not hold.
   */
  public @Nullable Double guarantee() {
    return run.guarantee();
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
