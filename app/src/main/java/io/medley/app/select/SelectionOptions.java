package io.medley.app.select;

import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.algorithm.Algorithms;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for what is asked of a selection. Its defaults are those of {@link Feed}. */
public final class SelectionOptions {
  private final Feed defaults = Records.withDefaults(Feed.class);

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "The most items in the set (default: ${DEFAULT-VALUE}).")
  int size = defaults.getSize();

  @Option(
      names = "--limit",
      paramLabel = "LABEL=N",
      description =
          "The most items with a label; repeatable. '*=N' covers every label not named, and"
              + " 'studio:*=N' every label with that prefix.")
  List<String> limits = new ArrayList<>();

  @Option(
      names = "--at-least",
      paramLabel = "LABEL=N",
      description = "The fewest items with a label; repeatable.")
  List<String> atLeast = new ArrayList<>();

  @Option(
      names = "--only",
      paramLabel = "LABEL",
      description = "Choose among items with one of these labels; repeatable.")
  List<String> only = new ArrayList<>();

  @Option(names = "--pin", paramLabel = "ID", description = "Always in the set; repeatable.")
  List<String> pins = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = "ID", description = "Never in the set; repeatable.")
  List<String> exclusions = new ArrayList<>();

  @Option(
      names = "--budget",
      paramLabel = "COST",
      description = "The most that the items' costs may add up to.")
  @Nullable Double budget;

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      completionCandidates = ObjectiveNames.class,
      description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  String objective = defaults.getObjective();

  @Option(
      names = "--diversity",
      paramLabel = "0..1",
      description =
          "For balanced and log-det: 0 is relevance alone, 1 is variety alone (default:"
              + " ${DEFAULT-VALUE}).")
  double diversity = defaults.getDiversity();

  @Option(
      names = "--similarity",
      paramLabel = "NAME",
      description = "cosine or exp-distance (default: ${DEFAULT-VALUE}).")
  String similarity = defaults.getSimilarity();

  @Option(
      names = "--decay",
      paramLabel = "X",
      description = "How fast exp-distance falls with distance (default: ${DEFAULT-VALUE}).")
  double decay = defaults.getDecay();

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      completionCandidates = AlgorithmNames.class,
      description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  String algorithm = defaults.getAlgorithm();

  @Option(
      names = "--epsilon",
      paramLabel = "X",
      description = "The accuracy traded for fewer queries (default: ${DEFAULT-VALUE}).")
  double epsilon = defaults.getEpsilon();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes every random choice (default: ${DEFAULT-VALUE}).")
  long seed = defaults.getSeed();

  @Option(
      names = "--sets",
      paramLabel = "N",
      description = "How many candidate sets the algorithm grows (default: its own best).")
  @Nullable Integer sets;

  @Option(
      names = "--keep-probability",
      paramLabel = "P",
      description = "The chance that the algorithm keeps a pick (default: its own best).")
  @Nullable Double keepProbability;

  @Option(
      names = "--no-refine",
      description = "The algorithm's own answer, with no improvement step.")
  boolean noRefine;

  @Option(
      names = "--min-gain",
      paramLabel = "SHARE",
      description = "Keep the last set unless a new one beats it by this share; 0.01 is 1%%.")
  double minGain = defaults.getMinGain();

  @Option(
      names = "--max-changes",
      paramLabel = "N",
      description = "The most items of the last set to swap out at a time.")
  @Nullable Integer maxChanges;

  /** The defaults. */
  public SelectionOptions() {}

  /** The options as a record. Ranges and names are checked when that becomes solver options. */
  public Feed toFeed() {
    Feed feed = Records.withDefaults(Feed.class);
    feed.setSize(size);
    feed.setLimits(counts("--limit", limits));
    feed.setAtLeast(counts("--at-least", atLeast));
    feed.setOnly(only.stream().map(String::strip).toList());
    feed.setPin(List.copyOf(pins));
    feed.setExclude(List.copyOf(exclusions));
    feed.setBudget(budget);
    feed.setObjective(objective);
    feed.setDiversity(diversity);
    feed.setSimilarity(similarity);
    feed.setDecay(decay);
    feed.setAlgorithm(algorithm);
    feed.setEpsilon(epsilon);
    feed.setSeed(seed);
    feed.setSets(sets);
    feed.setKeepProbability(keepProbability);
    feed.setRefine(!noRefine);
    feed.setMinGain(minGain);
    feed.setMaxChanges(maxChanges);
    return feed;
  }

  private static Map<String, Integer> counts(String flag, List<String> pairs) {
    Map<String, Integer> counts = new TreeMap<>();
    for (String pair : pairs) {
      // The last one, because a label may hold '=' and a count cannot.
      int equals = pair.lastIndexOf('=');
      String label = pair.substring(0, Math.max(equals, 0)).strip();
      String count = pair.substring(equals + 1).strip();
      if (label.isEmpty() || !count.matches("[0-9]{1,9}")) {
        throw new IllegalArgumentException(
            flag + " takes a label and a count, such as Drama=3, not " + Text.quoted(pair));
      }
      Integer earlier = counts.put(label, Integer.valueOf(count));
      if (earlier != null && earlier != Integer.parseInt(count)) {
        throw new IllegalArgumentException(
            flag + " gives " + Text.quoted(label) + " both " + earlier + " and " + count);
      }
    }
    return counts;
  }

  static final class ObjectiveNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ObjectiveKind.names().iterator();
    }
  }

  static final class AlgorithmNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Algorithms.names().iterator();
    }
  }
}
