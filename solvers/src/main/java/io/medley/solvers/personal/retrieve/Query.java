package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Results;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One request for candidates. Items go by their numbers in the {@link ItemIndex}. Retrievers and
 * rankers read it, and change nothing in it.
 *
 * @param profile what the user has met, or the items that a request is about
 * @param met the number of each of the profile's items, or -1 where the catalogue lacks it
 * @param ruledOut the numbers that are not live or that the filters keep out, which no reason may
 *     name either
 * @param allowed the items that may be retrieved: not those, nor any that are passed over
 * @param similarity how the items' own features are compared
 */
@Internal
public record Query(
    ItemIndex items,
    Profile profile,
    int[] met,
    BitSet ruledOut,
    AllowedItems allowed,
    Similarity similarity) {
  /** More than a reason names, since a narrower query may rule some of them out. */
  private static final int MOST_SUPPORTERS = 6;

  /** So many of the best results are kept in order, which spares most queries a search. */
  private static final int LEADERS = 1_000;

  /** A user's query by cosine, which passes over what the profile blocks. */
  public static Query of(Profile profile, ItemIndex items, BitSet ruledOut) {
    Query all = about(profile, items, ruledOut, Similarity.cosine());
    return all.without(all.blocked());
  }

  /** A query that passes nothing over. */
  public static Query about(
      Profile profile, ItemIndex items, BitSet ruledOut, Similarity similarity) {
    int[] met = items.findAll(profile.items().size(), place -> profile.items().get(place).id());
    return new Query(
        items, profile, met, ruledOut, new AllowedItems(ruledOut, items.size()), similarity);
  }

  /** The same profile's query under other filters, which passes nothing over. */
  public Query under(BitSet filtered, Similarity compared) {
    return new Query(
        items, profile, met, filtered, new AllowedItems(filtered, items.size()), compared);
  }

  /** The items that must not be retrieved. Not to be changed. */
  public BitSet excluded() {
    return allowed.excluded();
  }

  /** The items that the profile blocks. */
  public IntStream blocked() {
    return IntStream.range(0, met.length)
        .filter(place -> met[place] >= 0 && isBlocked(place))
        .map(place -> met[place]);
  }

  /** The same, but it also passes over these few items. */
  public Query without(IntStream some) {
    int[] more = some.filter(this::allows).toArray();
    if (more.length == 0) {
      return this;
    }
    BitSet out = (BitSet) excluded().clone();
    for (int item : more) {
      out.set(item);
    }
    return excluding(out);
  }

  /** The same, but it passes over all but these few items. */
  public Query within(IntStream some) {
    BitSet out = new BitSet(items.size());
    out.set(0, items.size());
    some.filter(this::allows).forEach(out::clear);
    return excluding(out);
  }

  /** The same, but it also passes over these items. */
  public Query without(BitSet more) {
    if (more.isEmpty()) {
      return this;
    }
    BitSet out = (BitSet) excluded().clone();
    out.or(more);
    return excluding(out);
  }

  private Query excluding(BitSet out) {
    return new Query(
        items, profile, met, ruledOut, new AllowedItems(out, items.size()), similarity);
  }

  /** Whether it asks the same as another query, and allows no item that the other does not. */
  public boolean narrows(Query other) {
    BitSet allowedHereAlone = (BitSet) other.excluded().clone();
    allowedHereAlone.andNot(excluded());
    return allowedHereAlone.isEmpty()
        && items.equals(other.items)
        && profile.equals(other.profile)
        && similarity.equals(other.similarity);
  }

  /** Which items are in the catalogue and new to the user, whatever the filters say. */
  IntPredicate unmet() {
    BitSet own = new BitSet(items.size());
    for (int item : met) {
      if (item >= 0) {
        own.set(item);
      }
    }
    return item -> items.live().get(item) && !own.get(item);
  }

  /** Whether the item may be retrieved. */
  public boolean allows(int item) {
    return !excluded().get(item);
  }

  /** Whether the profile's item in this place may not be offered again yet. */
  boolean isBlocked(int place) {
    return profile.items().get(place).returnsAt() > profile.now();
  }

  /** Whether the filters allow this item, and the query leaves it out all the same. */
  public boolean passesOver(String id) {
    int item = items.find(id);
    return item >= 0 ? excluded().get(item) && !ruledOut.get(item) : profile.blocks(id);
  }

  /** Whether the user has liked nothing yet, so that there is no taste to go by. */
  public boolean isCold() {
    for (Profile.Met one : profile.items()) {
      if (one.weight() > 0) {
        return false;
      }
    }
    return true;
  }

  /** Of all items that the filter allows, those with the highest scores above the floor. */
  public int[] best(float[] scores, int count, double floor) {
    Top best = items.top(count, floor);
    if (allowed.areFew()) {
      for (int item : allowed.list()) {
        best.offer(item, scores[item]);
      }
      return best.drain();
    }
    BitSet excluded = excluded();
    int from = excluded.nextClearBit(0);
    while (from < scores.length) {
      int next = excluded.nextSetBit(from);
      int to = next < 0 ? scores.length : next;
      for (int item = from; item < to; item++) {
        best.offer(item, scores[item]);
      }
      from = excluded.nextClearBit(to);
    }
    return best.drain();
  }

  /** Of all items that it allows, those with the highest results. */
  public int[] best(Results results, int count) {
    int[] leaders = results.leaders(() -> highest(results, LEADERS, new BitSet()));
    int[] best = Arrays.stream(leaders).filter(this::allows).limit(count).toArray();
    return best.length == count || leaders.length < LEADERS
        ? best
        : highest(results, count, excluded());
  }

  private int[] highest(Results results, int count, BitSet without) {
    Top best = items.top(count, Double.NEGATIVE_INFINITY);
    double[] highest = results.highestByPage();
    // The most promising pages go first, which lets most of the others be passed over.
    BitSet first = Elements.setOf(Top.of(highest, count));
    first.stream().forEach(page -> offerPage(page, results, without, best));
    for (int page = 0; page < highest.length; page++) {
      if (highest[page] >= best.cutoff() && !first.get(page)) {
        offerPage(page, results, without, best);
      }
    }
    return best.drain();
  }

  private static void offerPage(int page, Results results, BitSet without, Top best) {
    for (int item = page * Long.SIZE; item < (page + 1) * Long.SIZE; item++) {
      if (!without.get(item)) {
        best.offer(item, results.of(item));
      }
    }
  }

  /**
   * The ids of the few liked items that support an item most, among the profile's first so many.
   * Those that the filters rule out, or that have left, are not named.
   *
   * @return null if none has a support above 0
   */
  public @Nullable List<String> supporters(
      int item, int count, IntToDoubleFunction supportOfPlace) {
    Top best = new Top(MOST_SUPPORTERS, 0);
    boolean any = false;
    for (int place = 0; place < count; place++) {
      boolean liked = met[place] != item && profile.items().get(place).weight() > 0;
      double support = liked ? supportOfPlace.applyAsDouble(place) : 0;
      any |= support > 0;
      if (met[place] >= 0 && !ruledOut.get(met[place])) {
        best.offer(place, support);
      }
    }
    List<String> ids = new ArrayList<>(MOST_SUPPORTERS);
    for (int place : best.drain()) {
      ids.add(profile.items().get(place).id());
    }
    return any ? ids : null;
  }
}
