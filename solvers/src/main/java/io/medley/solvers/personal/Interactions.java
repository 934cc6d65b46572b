package io.medley.solvers.personal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.feedback.Chronology;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import io.medley.solvers.personal.feedback.RatingCensus;
import io.medley.solvers.personal.feedback.Weigher;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Who showed interest in what: the learner's input. Users are added in the order of their {@link
 * #pseudonym}, so that where there is too much to learn from, what fits is a fair sample of them.
 */
public final class Interactions {
  /** The most meetings of a user and an item that are learned from. */
  public static final int MOST_PAIRS = 5_000_000;

  /** The most users who are learned from. Each takes some 400 bytes while learning lasts. */
  public static final int MOST_USERS = 250_000;

  /** The most items that get a vector of their own; the rarest go by their labels. */
  public static final int MOST_ITEMS = 200_000;

  /** The length of every pseudonym. */
  public static final int PSEUDONYM_LENGTH = 32;

  private final FeedbackRules rules;
  private final Weigher weigher;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();

  /** The items of the user who is being added. */
  private final List<ItemHistory> pending = new ArrayList<>();

  private String user = "";
  private int pairs;
  private double goodWeight = Double.POSITIVE_INFINITY;
  private boolean full;

  /** No pairs yet, and the default rules. */
  public Interactions() {
    this(FeedbackRules.DEFAULT);
  }

  /** No pairs yet. Rules without a scale read ratings as one to five stars. */
  public Interactions(FeedbackRules rules) {
    this.rules = rules;
    weigher = new Weigher(rules);
  }

  /** The pairs in these users' histories, under the default rules. */
  public static Interactions of(Map<String, History> histories) {
    return of(histories, FeedbackRules.DEFAULT);
  }

  /** The pairs in these users' histories; rules without a scale get the one that these suggest. */
  public static Interactions of(Map<String, History> histories, FeedbackRules rules) {
    Map<String, History> sorted = new TreeMap<>();
    histories.forEach((user, history) -> sorted.put(pseudonym(user), history));
    Interactions all = new Interactions(rules.orScale(RatingCensus.of(histories.values()).scale()));
    sorted.forEach((user, history) -> history.items().forEach(one -> all.addItem(user, one)));
    return all;
  }

  /** A hash of a name, in hexadecimal. Stored keys hold it, so it must never change. */
  public static String pseudonym(String name) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(name.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, PSEUDONYM_LENGTH / 2);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  /** The first 64 bits of a {@link #pseudonym}. They are stored, so this must never change. */
  public static long numberOf(String pseudonym) {
    return HexFormat.fromHexDigitsToLong(pseudonym, 0, 2 * Long.BYTES);
  }

  /**
   * Adds one of a user's reactions, which come together, one an item.
   *
   * @return false once there is no more room
   */
  public boolean add(String pseudonym, Reaction reaction) {
    return addItem(pseudonym, ItemHistory.of(reaction.arrivedAt(System.currentTimeMillis())));
  }

  /** As {@link #add}, for all that a user did with an item. */
  @Internal
  public boolean addItem(String pseudonym, ItemHistory item) {
    if (!full && weigher.hasMet(item)) {
      if (!pseudonym.equals(user)) {
        endRow();
        user = pseudonym;
      }
      if (rows.size() < MOST_USERS) {
        pending.add(item);
        pairs += 1 + item.earlierTimes().length;
      }
      full = pairs >= MOST_PAIRS || rows.size() == MOST_USERS;
    }
    return !full;
  }

  /** What has been added so far. */
  public Log log() {
    endRow();
    List<String> ids = numbers.keySet().stream().sorted().toList();
    int[] renumbered = new int[ids.size()];
    for (int item = 0; item < renumbered.length; item++) {
      renumbered[numbers.getOrDefault(ids.get(item), 0)] = item;
    }
    List<Row> sorted = new ArrayList<>();
    for (Row row : rows) {
      int[] items = Arrays.stream(row.items()).map(item -> renumbered[item]).toArray();
      sorted.add(new Row(items, row.weights(), row.times(), row.earlier(), row.tiesAreOrdered()));
    }
    return new Log(ids, sorted, rules, Double.isFinite(goodWeight) ? (float) goodWeight : 0);
  }

  private void endRow() {
    if (pending.isEmpty()) {
      return;
    }
    pending.sort(History.OLDEST_FIRST);
    Chronology chronology = Chronology.of(pending, weigher);
    int length = pending.size();
    Row row = Row.ofLength(length, chronology.tiesAreOrdered());
    for (int i = 0; i < length; i++) {
      ItemHistory item = chronology.items().get(i);
      row.items()[i] = numbers.computeIfAbsent(item.item(), id -> numbers.size());
      row.weights()[i] = (float) weigher.weight(item);
      row.times()[i] = item.time();
      row.earlier()[i] = earlier(item);
      for (Reaction reaction : item.reactions()) {
        goodWeight = Math.min(goodWeight, weigher.leastGoodWeight(reaction));
      }
    }
    rows.add(row);
    pending.clear();
  }

  private Log.Earlier earlier(ItemHistory item) {
    long[] times = item.earlierTimes();
    if (times.length == 0) {
      return Log.Earlier.NONE;
    }
    float[] weights = new float[times.length];
    for (int i = 0; i < times.length; i++) {
      weights[i] = (float) weigher.weight(item.at(times[i]));
    }
    return new Log.Earlier(times, weights);
  }
}
