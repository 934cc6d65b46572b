package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.pairs.PairWindow;
import io.medley.solvers.personal.pairs.Sequences;
import io.medley.topology.schedule.Alarm;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one catalogue's {@link StoredPairs} equal to what its histories say.
 *
 * <p>An event marks its user as uncounted, and a punctuation soon rewrites the user's windows that
 * differ: 21 at most for a new item at the end. A burst from one user so writes each window once. A
 * window exists only for an item that is in its user's history, so the history is all that is
 * needed to find them: for an erasure, after a restart, or when the rules change.
 */
@Internal
public final class PairCounter {
  /**
   * A punctuation takes no further user from a queue once it has read or written this many windows.
   */
  private static final int WINDOWS_AT_ONCE = 500;

  /** Raised whenever stored histories come to give other sequences, which counts them again. */
  private static final int MEANING_OF_EVENTS = 3;

  /** Beyond this many, each user who joins the queue makes another leave, which slows the input. */
  private static final int MOST_WAITING = 50_000;

  private static final int MOST_REMEMBERED = 10_000;
  private static final int USERS_QUEUED_BY_A_RECOUNT = 100;

  /**
   * Stands in a remembered sequence for an item whose window is already deleted. No id is empty.
   */
  private static final String DELETED = "";

  private final String catalog;
  private final Histories histories;
  private final StoredPairs stored;
  private final WindowKeeper keeper;
  private final UncountedUsers uncounted;

  /** The sequences that uncounted users' windows were written for. It spares reading them. */
  private final Map<String, List<String>> countedSequences = new HashMap<>();

  private FeedbackRules rules;

  /** While all users are counted again, the last pseudonym that has been queued; otherwise null. */
  private @Nullable String recountedUpTo;

  private boolean rulesAreStored;

  /** Histories that were counted under other rules, or never, as a release's, are counted now. */
  public PairCounter(
      String catalog,
      Histories histories,
      StoredPairs stored,
      FeedbackRules rules,
      WindowKeeper keeper) {
    this.catalog = catalog;
    this.histories = histories;
    this.stored = stored;
    this.rules = rules;
    this.keeper = keeper;
    uncounted = new UncountedUsers(stored.uncountedUsers());
    rulesAreStored = stored.countedUnder().get(fingerprint(rules)) != null;
    if (!rulesAreStored) {
      beginRecount();
    }
  }

  /** Notes that a history has changed. */
  public void changed(String pseudonym, History before, History.Step step) {
    if (uncounted.add(pseudonym, step.history().items())
        && countedSequences.size() < MOST_REMEMBERED) {
      countedSequences.put(pseudonym, Sequences.sequence(before, rules));
    }
    for (var forgotten : step.forgotten()) {
      String item = forgotten.item();
      keeper.overwrite(item, pseudonym, null);
      Collections.replaceAll(countedSequences.getOrDefault(pseudonym, List.of()), item, DELETED);
    }
    if (uncounted.size() > MOST_WAITING) {
      boolean live = uncounted.next(false, true) == null;
      count(Objects.requireNonNull(uncounted.next(live, true)), live);
    }
  }

  /** Deletes the windows of a history that has just been erased. */
  public void erased(String pseudonym, History history) {
    countAgainstStore(pseudonym, history, List.of());
    dequeue(pseudonym);
    if (!histories.anyIn(catalog)) {
      forgetRules();
    }
  }

  /**
   * Counts the next few users.
   *
   * @param current the catalogue's rules; they decide which reactions make pairs
   */
  public void advance(FeedbackRules current, long now) {
    uncounted.setTime(now);
    if (!current.equals(rules)) {
      boolean countsAlike = fingerprint(current).equals(fingerprint(rules));
      rules = current;
      if (!countsAlike) {
        beginRecount();
      }
    }
    queueForRecount();
    countSome(true);
    countSome(false);
    if (!rulesAreStored && recountedUpTo == null && histories.anyIn(catalog)) {
      stored.countedUnder().mark(fingerprint(rules), true);
      rulesAreStored = true;
    }
  }

  /** When {@link #advance} next has something to do. */
  public long wakeAt(long now) {
    return uncounted.size() == 0 && recountedUpTo == null ? Alarm.NEVER : now + Alarm.TICK_MILLIS;
  }

  /** Writes every window again, in the background. */
  public void beginRecount() {
    forgetRules();
    countedSequences.clear();
    recountedUpTo = histories.anyIn(catalog) ? "" : null;
  }

  private void countSome(boolean live) {
    for (int windows = 0; windows < WINDOWS_AT_ONCE; ) {
      String pseudonym = uncounted.next(live, recountedUpTo != null);
      if (pseudonym == null) {
        break;
      }
      int cost = 1 + count(pseudonym, live);
      uncounted.spent(cost);
      windows += cost;
    }
  }

  private void forgetRules() {
    stored.countedUnder().clear();
    rulesAreStored = false;
  }

  /** Keeps the queue short, so that new feedback does not wait behind all users. */
  private void queueForRecount() {
    while (recountedUpTo != null && uncounted.size() < USERS_QUEUED_BY_A_RECOUNT) {
      String next = histories.pseudonymAfter(catalog, recountedUpTo);
      if (next != null) {
        uncounted.add(next);
        countedSequences.remove(next);
      }
      recountedUpTo = next;
    }
  }

  private void dequeue(String pseudonym) {
    countedSequences.remove(pseudonym);
    uncounted.remove(pseudonym);
  }

  /** Returns how many windows it read or wrote. */
  private int count(String pseudonym, boolean live) {
    History history = histories.get(catalog, pseudonym);
    List<String> sequence = Sequences.sequence(history, rules);
    List<String> counted = countedSequences.get(pseudonym);
    dequeue(pseudonym);
    return counted == null
        ? countAgainstStore(pseudonym, history, sequence)
        : countDifference(pseudonym, counted, sequence, live);
  }

  private int countAgainstStore(String pseudonym, History history, List<String> sequence) {
    Map<String, PairWindow> wanted = windows(sequence, 0);
    for (ItemHistory met : history.items()) {
      keeper.overwrite(met.item(), pseudonym, wanted.get(met.item()));
    }
    return history.items().size();
  }

  private int countDifference(
      String pseudonym, List<String> counted, List<String> sequence, boolean live) {
    // Most events add to the end, which leaves the windows of all but the last few items alone.
    int same = 0;
    while (same < Math.min(counted.size(), sequence.size())
        && counted.get(same).equals(sequence.get(same))) {
      same++;
    }
    int from = Math.max(0, same - Sequences.WINDOW);
    Map<String, PairWindow> old = windows(counted, from);
    old.remove(DELETED);
    int written = 0;
    for (PairWindow window : windows(sequence, from).values()) {
      PairWindow last = old.remove(window.item());
      if (!window.equals(last)) {
        boolean major = last == null || !last.core().equals(window.core());
        keeper.put(window.item(), pseudonym, window, major, live);
        written++;
      }
    }
    old.keySet().forEach(item -> keeper.put(item, pseudonym, null, true, live));
    return written + old.size();
  }

  /** By item, from this place on. An item alone makes no pair, and has no window. */
  private static Map<String, PairWindow> windows(List<String> sequence, int from) {
    Map<String, PairWindow> windows = new HashMap<>(2 * (sequence.size() - from));
    for (int place = from; sequence.size() > 1 && place < sequence.size(); place++) {
      windows.put(sequence.get(place), PairWindow.around(sequence, place));
    }
    return windows;
  }

  /** A hash of all that decides what a history's windows are. */
  private static String fingerprint(FeedbackRules rules) {
    RatingScale scale = Objects.requireNonNullElse(rules.scale(), RatingScale.FIVE_STARS);
    List<Object> parts =
        List.of(
            MEANING_OF_EVENTS,
            Sequences.WINDOW,
            Sequences.LONGEST_SEQUENCE,
            scale.low(),
            scale.high(),
            rules.events());
    return Interactions.pseudonym(parts.toString());
  }
}
