package io.medley.solvers.personal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who showed interest in what: the learner's input. Users are added in the order of their {@link
 * #pseudonym}, so that where there is too much to learn from, what fits is a fair sample of them.
 */
public final class Interactions {
  /** The most pairs of a user and an item that are learned from. */
  public static final int MOST_PAIRS = 5_000_000;

  /** The most items that get a vector of their own; the rarest go by their labels. */
  public static final int MOST_ITEMS = 200_000;

  /** The length of every pseudonym. */
  public static final int PSEUDONYM_LENGTH = 32;

  /** The pairs both ways round, with the items numbered in id order. */
  record Matrix(String[] ids, int[][] itemsOfUser, int[][] usersOfItem, int pairs) {}

  private final @Nullable RatingScale scale;
  private final Weigher weigher;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final List<int[]> rows = new ArrayList<>();
  private IntStream.Builder row = IntStream.builder();
  private String user = "";
  private int pairs;

  /** No pairs yet, and the default rules. */
  public Interactions() {
    this(FeedbackRules.DEFAULT);
  }

  /** No pairs yet. Rules without a scale read ratings as one to five stars. */
  public Interactions(FeedbackRules rules) {
    scale = rules.scale();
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

  /**
   * Adds one of a user's reactions, which come together, one an item.
   *
   * @return false once there is no more room
   */
  public boolean add(String pseudonym, Reaction reaction) {
    return addItem(pseudonym, ItemHistory.of(reaction));
  }

  /** As {@link #add}, for all that a user did with an item. Only a positive weight is a pair. */
  @Internal
  public boolean addItem(String pseudonym, ItemHistory item) {
    if (pairs < MOST_PAIRS && weigher.weight(item) > 0) {
      if (!pseudonym.equals(user)) {
        endRow();
        user = pseudonym;
      }
      Integer known = numbers.putIfAbsent(item.item(), ids.size());
      row.add(known == null ? ids.size() : known);
      if (known == null) {
        ids.add(item.item());
      }
      pairs++;
    }
    return pairs < MOST_PAIRS;
  }

  @Nullable RatingScale scale() {
    return scale;
  }

  Matrix matrix() {
    endRow();
    int[] counts = new int[ids.size()];
    rows.forEach(items -> Arrays.stream(items).forEach(item -> counts[item]++));
    List<Integer> kept =
        IntStream.range(0, counts.length)
            .boxed()
            .sorted(Comparator.<Integer>comparingInt(item -> -counts[item]).thenComparing(ids::get))
            .limit(MOST_ITEMS)
            .sorted(Comparator.comparing(ids::get))
            .toList();
    int[] renumbered = new int[counts.length];
    Arrays.fill(renumbered, -1);
    int[][] usersOfItem = new int[kept.size()][];
    for (int item = 0; item < usersOfItem.length; item++) {
      renumbered[kept.get(item)] = item;
      usersOfItem[item] = new int[counts[kept.get(item)]];
    }
    int[][] itemsOfUser = new int[rows.size()][];
    int[] filled = new int[usersOfItem.length];
    for (int who = 0; who < itemsOfUser.length; who++) {
      itemsOfUser[who] =
          Arrays.stream(rows.get(who)).map(i -> renumbered[i]).filter(i -> i >= 0).toArray();
      Arrays.sort(itemsOfUser[who]);
      for (int item : itemsOfUser[who]) {
        usersOfItem[item][filled[item]++] = who;
      }
    }
    String[] names = kept.stream().map(ids::get).toArray(String[]::new);
    return new Matrix(names, itemsOfUser, usersOfItem, Arrays.stream(filled).sum());
  }

  private void endRow() {
    int[] items = row.build().toArray();
    if (items.length > 0) {
      rows.add(items);
    }
    row = IntStream.builder();
  }
}
