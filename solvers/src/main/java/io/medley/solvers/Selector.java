package io.medley.solvers;

import io.medley.solvers.algorithm.Problem;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.objective.SharedAppraisal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.selection.CandidateSource;
import io.medley.solvers.selection.Objectives;
import io.medley.solvers.selection.Paging;
import io.medley.solvers.selection.Report;
import io.medley.solvers.selection.Search;
import io.medley.solvers.selection.SelectionTask;
import io.medley.solvers.selection.Stability;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a set from a catalogue.
 *
 * <pre>{@code
 * Solution picks = Selector.of(catalog).size(20).limit("Drama", 3).diversity(0.7).select();
 * }</pre>
 *
 * <p>The answer depends on the items and the options alone, not on the order that the items arrived
 * in, the machine or its load. A selector is for one thread; any number may share a snapshot.
 */
public final class Selector extends OptionSetters<Selector> {
  /** A page is compared with this many of the items shown last. */
  @Internal public static final int SHOWN_ITEMS_COMPARED = 200;

  private final Snapshot snapshot;
  private List<String> previous = List.of();
  private List<String> shown = List.of();
  private @Nullable Instant now;
  private boolean lenient;
  private boolean learned;
  private boolean retrieved;
  private SharedAppraisal appraisal = new SharedAppraisal(Rates.NONE, Exposure.NONE);
  private @Nullable String whyNoMore;
  private @Nullable Map<String, Double> userLabels;
  private @Nullable Function<List<CatalogItem>, Objective> ownObjective;

  private Selector(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /**
   * Chooses from the catalogue as it is now. Call this on the thread that changes the catalogue.
   */
  public static Selector of(Catalog catalog) {
    return of(catalog.snapshot());
  }

  /** Chooses from a snapshot. */
  public static Selector of(Snapshot snapshot) {
    return new Selector(snapshot);
  }

  /** The last set, which {@link #minGain} and {@link #maxChanges} hold the new one close to. */
  public Selector previous(Collection<String> ids) {
    previous = List.copyOf(ids);
    return this;
  }

  /**
   * Chooses the page that follows these items, oldest first. It holds none of them or of their
   * groups, and keeps the limits by itself. Items that resemble the last 200 lose relevance, their
   * near-duplicates come only when nothing else fills the page, and {@link #maxSimilarity} holds
   * towards them too.
   */
  public Selector after(Collection<String> ids) {
    shown = List.copyOf(ids);
    return this;
  }

  /**
   * Maximises your own submodular objective instead of a built-in one, under all the same controls.
   *
   * @param factory given the candidates, returns the objective whose element i is candidate i
   */
  public Selector maximize(Function<List<CatalogItem>, Objective> factory) {
    ownObjective = factory;
    return this;
  }

  /**
   * Says that the items are one user's shortlist, where variety must cost little relevance.
   *
   * @param labelShares the proportions that {@code label-coverage} follows, on any scale
   * @param learnedVectors whether the vectors were learned from feedback, and not supplied
   */
  @Internal
  public Selector forUser(Map<String, Double> labelShares, boolean learnedVectors) {
    learned = learnedVectors;
    userLabels = labelShares;
    return this;
  }

  /** Says that the items were retrieved and ranked under the options. */
  @Internal
  public Selector retrieved() {
    retrieved = true;
    return this;
  }

  /** Corrects the scores by the items' click rates, and by what the user has passed over. */
  @Internal
  public Selector appraisedBy(Rates rates, Exposure user) {
    appraisal = new SharedAppraisal(rates, user);
    return this;
  }

  /** Says, for a shortfall, why these items are all that there is; null if no others exist. */
  @Internal
  public Selector outOfCandidatesBecause(@Nullable String cause) {
    whyNoMore = cause;
    return this;
  }

  /**
   * The time that decides which items have expired, and is {@code now} in rules; by default, that
   * of the selection.
   */
  public Selector at(Instant time) {
    now = time;
    return this;
  }

  /**
   * Reports controls that these items cannot meet as {@linkplain Solution#warnings warnings}, and
   * does the best that it can. For a catalogue that is still changing, where a pin may simply be
   * late.
   */
  public Selector lenient() {
    lenient = true;
    return this;
  }

  /**
   * Chooses the set.
   *
   * @throws ConflictException if controls contradict each other, or a pin names no item
   * @throws IllegalArgumentException if an option is out of range
   * @throws java.util.concurrent.CancellationException soon after the thread is interrupted
   */
  public Solution select() {
    if (!shown.isEmpty() && asked().diversity() > 0) {
      Solution withoutRepeats = solve(task(true));
      if (withoutRepeats.shortfall() == null) {
        return withoutRepeats;
      }
    }
    return solve(task(false));
  }

  /**
   * The objective and the limits, for running algorithms by hand. Its elements are the candidates
   * in id order; pins and floors are not part of it.
   */
  public Problem problem() {
    return task(false).problem();
  }

  @Override
  Selector self() {
    return this;
  }

  private Options asked() {
    return unchanged == null ? new Options(this) : unchanged;
  }

  private Solution solve(SelectionTask task) {
    Search free = Search.run(task, task.allowed(), null);
    return appraisal.explain(
        new Report(task, free, Stability.apply(task, free, previous), whyNoMore).solution(),
        task.options());
  }

  private SelectionTask task(boolean withoutRepeats) {
    Instant time = now == null ? Instant.now() : now;
    Snapshot live = snapshot.withoutExpired(time);
    Options asked = asked();
    List<String> leftOut =
        shown.isEmpty() ? shown : Candidates.all(live, asked.similarity()).withSiblings(shown);
    return SelectionTask.of(
        live,
        Pins.excluding(asked, leftOut),
        new CandidateSource(time.toEpochMilli(), retrieved, appraisal),
        new Objectives(ownObjective, userLabels, learned),
        new Paging(shown, withoutRepeats),
        lenient);
  }
}
