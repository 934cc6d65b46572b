package io.medley.solvers.personal.training;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.solvers.personal.model.Scorer;
import io.medley.solvers.personal.model.Scorers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Learns a catalogue's scorers as they are served. It goes back to a few earlier moments, learns
 * all else from the log as it was then, retrieves users' candidates as a feed would have, and fits
 * the scorers under which what those users went on to take ranks highest. The last moment judges.
 */
@Internal
public final class RankerTraining {
  /** The most cases of one kind that are tried on one earlier log. */
  private static final int MOST_CASES = 4_000;

  /** Each case costs a scan of the catalogue's features. Beyond this many, fewer are tried. */
  private static final long MOST_FEATURES_SCANNED = 8L << 30;

  private static final int FEWEST_CASES = 300;

  // The most examples that are kept of each cut. Each takes some 30 kB.
  private static final int MOST_VISITS = 1_500;
  private static final int MOST_CLICKS = 500;

  /** Without cuts, one user in so many is held out to judge by. */
  private static final int HELD_OUT_ONE_IN = 3;

  private final Log log;
  private final LogSummary summary;
  private final Snapshot catalog;
  private final Columns columns = new Columns();

  public RankerTraining(Log log, LogSummary summary, Snapshot catalog) {
    this.log = log;
    this.summary = summary;
    this.catalog = catalog;
  }

  /** New scorers, or those in use where they are clearly better. */
  public Scorers scorers(Scorers inUse) {
    if (catalog.size() == 0) {
      return Scorers.DEFAULT;
    }
    List<Cut> cuts = summary.pace().isKnown() ? Cut.of(log) : List.of();
    return cuts.isEmpty() ? fromLastItems(inUse) : fromCuts(cuts, inUse);
  }

  private Scorers fromCuts(List<Cut> cuts, Scorers inUse) {
    int cases = affordableCases(2 * cuts.size());
    List<List<Example>> visits = new ArrayList<>();
    List<List<Example>> clicks = new ArrayList<>();
    for (Cut cut : cuts) {
      Rehearsal then = new Rehearsal(cut.before(log), catalog, true, columns);
      visits.add(then.examples(cut.visits(log), cases, MOST_VISITS, false));
      clicks.add(then.examples(cut.clicks(log), cases, MOST_CLICKS, true));
    }
    Scorer nextVisit = choose(visits, inUse.nextVisit());
    Scorer nextClick = choose(clicks, inUse.nextClick());
    return new Scorers(nextClick.trial() == null ? nextVisit : nextClick, nextVisit);
  }

  private Scorers fromLastItems(Scorers inUse) {
    LastItems hidden = LastItems.of(log, affordableCases(1));
    if (hidden.cases().size() < Guard.FEWEST_EXAMPLES) {
      return Scorers.DEFAULT;
    }
    List<Example> all =
        new Rehearsal(hidden.rest(), catalog, false, columns)
            .examples(hidden.cases().stream(), MOST_CASES, MOST_CASES, true);
    int fitted = all.size() - all.size() / HELD_OUT_ONE_IN;
    List<List<Example>> parts = List.of(all.subList(0, fitted), all.subList(fitted, all.size()));
    return new Scorers(choose(parts, inUse.nextClick()), null);
  }

  /** The last of the parts is held out. */
  private Scorer choose(List<List<Example>> parts, @Nullable Scorer inUse) {
    int last = parts.size() - 1;
    List<Example> fitted = parts.subList(0, last).stream().flatMap(List::stream).toList();
    // A scorer that was fitted to erased feedback must go, however good it is.
    boolean mayStay = inUse != null && inUse.trial() != null && inUse.basis().standsIn(log);
    return new Guard(columns, fitted, parts.get(last))
        .choose(Scorer.Basis.of(log, summary.newestEvent()), mayStay ? inUse : null);
  }

  /** For each of so many runs of cases. */
  private int affordableCases(int runs) {
    long scan = (long) catalog.size() * (catalog.dimension() + Model.DIMENSION);
    return (int) Math.min(MOST_CASES, Math.max(FEWEST_CASES, MOST_FEATURES_SCANNED / scan / runs));
  }
}
