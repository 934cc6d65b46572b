package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.solvers.personal.rank.ChoiceModel.Choice;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Signal;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Learns how a catalogue's signals should be weighed. It hides the newest items of some users,
 * learns everything else without them, retrieves those users' candidates as a feed would, and fits
 * the weights under which the hidden items rank highest.
 */
@Internal
public final class RankerTraining {
  /** With fewer users than this to learn from, the default weights stand. */
  private static final int FEWEST_USERS = 50;

  private static final int MOST_USERS = 4_000;

  /**
   * Each user costs a scan of the catalogue's features. Beyond this many in all, fewer are used.
   */
  private static final long MOST_FEATURES_SCANNED = 8L << 30;

  private static final int FEWEST_USERS_SCANNED = 300;
  private static final int MOST_HIDDEN = 5;
  private static final int HIDDEN_ONE_IN = 8;

  /** A user's history in two parts; the hidden items are the later ones. */
  private record Case(Row known, Row hidden) {}

  private final Log log;
  private final Retrieval retrieval;

  /** The signals that any source has given so far, by name, in the order of their columns. */
  private final Map<String, Integer> columns = new LinkedHashMap<>();

  private final List<ChoiceModel.Prior> priors = new ArrayList<>();

  private RankerTraining(Log log, Snapshot catalog) {
    this.log = log;
    Model model = Learner.withoutRanker(log, catalog);
    Snapshot described =
        model.changes(catalog.dimension())
            ? model.describeAll(catalog, Catalog.DEFAULT_AUDIENCE_LIMIT).snapshot()
            : catalog;
    // No index, since the model must not depend on when one was built.
    ItemIndex.Contents contents =
        new ItemIndex.Contents(catalog, described, model, model.counts(), null);
    retrieval = Retrieval.of(Strategy.DEFAULT, new ItemIndex(contents));
  }

  /** The weights by the signals' names; none where the defaults are as good as can be shown. */
  public static Map<String, Double> weights(Log log, Snapshot catalog) {
    long scan = Math.max(1L, (long) catalog.size() * (catalog.dimension() + Model.DIMENSION));
    long affordable = Math.max(FEWEST_USERS_SCANNED, MOST_FEATURES_SCANNED / scan);
    int[] users = sample(log, (int) Math.min(MOST_USERS, affordable));
    if (users.length < FEWEST_USERS || catalog.size() == 0) {
      return Map.of();
    }
    List<Row> rows = new ArrayList<>(log.rows());
    List<Case> cases = new ArrayList<>();
    long inIdOrder = Arrays.stream(users).filter(u -> isInIdOrder(rows.get(u), log.ids())).count();
    // Rows without times take their order from the file, which may have been sorted by item.
    boolean sortedByItem = inIdOrder > Chronology.SORTED_SHARE * users.length;
    for (int user : users) {
      Row row = rows.get(user);
      boolean ordered =
          !sortedByItem && Chronology.precedes(row.times()[0], lastTime(row), row.tiesAreOrdered());
      Case split = split(row, ordered ? inOrder(row) : shuffled(row, log.ids(), user));
      cases.add(split);
      rows.set(user, split.known());
    }
    return new RankerTraining(log.withRows(rows), catalog).fit(cases);
  }

  /** Half are the users who were active last, and half are drawn evenly from the others. */
  private static int[] sample(Log log, int most) {
    List<Row> rows = log.rows();
    int[] latestFirst =
        IntStream.range(0, rows.size())
            .filter(user -> rows.get(user).interests().length > 1)
            .boxed()
            .sorted(
                Comparator.comparing(user -> lastTime(rows.get(user)), Comparator.reverseOrder()))
            .mapToInt(user -> user)
            .toArray();
    int latest = Math.min(most / 2, latestFirst.length);
    // The rows are in the order of pseudonyms, which is as good as random.
    IntStream others = Arrays.stream(latestFirst).skip(latest).sorted().limit(most - latest);
    return IntStream.concat(Arrays.stream(latestFirst).limit(latest), others).sorted().toArray();
  }

  private static long lastTime(Row row) {
    return row.times()[row.length() - 1];
  }

  /** Hides the items in the last of these places. */
  private static Case split(Row row, int[] places) {
    int known = row.length() - Math.max(1, Math.min(MOST_HIDDEN, row.length() / HIDDEN_ONE_IN));
    Arrays.sort(places, 0, known);
    return new Case(
        row.at(Arrays.copyOf(places, known)),
        row.at(Arrays.copyOfRange(places, known, places.length)));
  }

  private static int[] inOrder(Row row) {
    return IntStream.range(0, row.length()).toArray();
  }

  /** For a history with no true order, whose last items are merely those with the highest ids. */
  private static int[] shuffled(Row row, List<String> ids, int seed) {
    String[] draws = new String[row.length()];
    Arrays.setAll(draws, i -> Interactions.pseudonym(seed + "/" + ids.get(row.items()[i])));
    return IntStream.range(0, draws.length)
        .boxed()
        .sorted(Comparator.comparing(place -> draws[place]))
        .mapToInt(place -> place)
        .toArray();
  }

  private static boolean isInIdOrder(Row row, List<String> ids) {
    int[] items = row.items();
    return IntStream.range(1, items.length).allMatch(i -> items[i - 1] < items[i])
        || IntStream.range(1, items.length)
            .allMatch(
                i ->
                    Chronology.NUMERIC_ORDER.compare(ids.get(items[i - 1]), ids.get(items[i])) < 0);
  }

  private Map<String, Double> fit(List<Case> cases) {
    List<Choice> choices = new ArrayList<>();
    for (Case one : cases) {
      Cancellation.check();
      addChoice(one, choices);
    }
    if (choices.size() < FEWEST_USERS) {
      return Map.of();
    }
    Map<String, Double> weights = new HashMap<>();
    new ChoiceModel(priors)
        .fitIfBetter(choices)
        .ifPresent(fitted -> columns.forEach((name, column) -> weights.put(name, fitted[column])));
    return weights;
  }

  /** Adds nothing if no hidden item is among the candidates, since no weights would find it. */
  private void addChoice(Case one, List<Choice> choices) {
    Query query = Query.of(profile(one.known()), retrieval.items(), new BitSet());
    if (query.isCold()) {
      return;
    }
    List<Evidence> evidence = retrieval.evidence(query);
    int[] candidates = retrieval.candidates(query, evidence, Retrieval.SHORTLIST);
    float[] taken = new float[candidates.length];
    Row hidden = one.hidden();
    boolean any = false;
    for (int i = 0; i < hidden.length(); i++) {
      int item = retrieval.items().find(log.ids().get(hidden.items()[i]));
      int place = Arrays.binarySearch(candidates, item);
      if (place >= 0 && hidden.weights()[i] > 0) {
        // The very next item counts most, and so does one that the user weighed above the others.
        double liking = hidden.weights()[i] / highest(one.known().weights());
        taken[place] = (float) (Math.min(1, liking * liking) / Math.sqrt(1 + i));
        any = true;
      }
    }
    if (any) {
      choices.add(new Choice(values(evidence, candidates), taken));
    }
  }

  /** By column, each candidate's value. A signal that no source gave has an empty column. */
  private float[][] values(List<Evidence> evidence, int[] candidates) {
    List<Signal> signals = evidence.stream().flatMap(source -> source.signals().stream()).toList();
    for (Signal signal : signals) {
      if (columns.putIfAbsent(signal.name(), columns.size()) == null) {
        priors.add(new ChoiceModel.Prior(signal.weight(), signal.personal()));
      }
    }
    float[][] values = new float[columns.size()][0];
    for (Signal signal : signals) {
      float[] column = new float[candidates.length];
      for (int i = 0; i < column.length; i++) {
        column[i] = (float) signal.value().applyAsDouble(candidates[i]);
      }
      values[columns.getOrDefault(signal.name(), 0)] = column;
    }
    return values;
  }

  private Profile profile(Row row) {
    List<Met> items = new ArrayList<>();
    int age = 0;
    for (int i = row.length() - 1; i >= 0; i--) {
      items.add(new Met(log.ids().get(row.items()[i]), row.weights()[i], age, Weigher.NEVER));
      if (i > 0 && Chronology.precedes(row.times()[i - 1], row.times()[i], row.tiesAreOrdered())) {
        age = items.size();
      }
    }
    return new Profile(items, 0);
  }

  private static double highest(float[] weights) {
    return IntStream.range(0, weights.length).mapToDouble(i -> weights[i]).max().orElseThrow();
  }
}
