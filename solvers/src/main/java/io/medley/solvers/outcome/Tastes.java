package io.medley.solvers.outcome;

import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Which items' clicks go together among the users who were shown both. A <em>surprise</em> is a
 * click or a skip, less what the item's rate and the user's eagerness to click made likely. A link
 * is the shrunken correlation of two items' surprises.
 */
final class Tastes {
  /** Bounds the work, which is the sum of the squares of the rows' lengths. */
  private static final long MOST_PAIRS = 40_000_000;

  private static final int MOST_ROW_ITEMS = 600_000;
  private static final int MOST_LINKS_OF_AN_ITEM = 100;
  private static final int MOST_LINKS = 300_000;
  private static final double WEAKEST_LINK = 0.004;

  /** A link counts half when so many users were shown both items. */
  private static final double HALF_TRUST_USERS = 200;

  /** A user is taken to be as eager as the average one until about so many clicks were due. */
  private static final double PRIOR_CLICKS = 0.3;

  /** Lists count as wholly targeted where items meet this many times as often as by chance. */
  private static final double TARGETED = 4;

  /** The same where a user's eagerness weighs the showing of an item, which noise would harm. */
  private static final double PRIOR_CLICKS_FOR_A_RATE = 1.5;

  /** An item's viewers count as average ones until it has had about this many. */
  private static final double PRIOR_VIEWERS = 5;

  private record Row(int[] items, float[] surprises) {}

  /** Where an item is in a row. */
  private record Place(Row row, int index) {}

  private final ToIntFunction<String> numbers;
  private final double[] rates;
  private final Map<Integer, List<Place>> places = new TreeMap<>();

  /** By item, the sum of how much more than the average user its viewers clicked the others. */
  private final double[] eagernessOfViewers;

  private int rows;
  private int rowItems;
  private long pairs;
  private double sumOfSquares;
  private double sumOfProducts;

  /** Over all pairs of items in a row: how many times as often as by chance the two meet. */
  private double sumOfLifts;

  /** Takes each item's number, or -1, and by number its rate. */
  Tastes(ToIntFunction<String> numbers, double[] rates) {
    this.numbers = numbers;
    this.rates = rates;
    eagernessOfViewers = new double[rates.length];
  }

  /** How many times as much as the average user someone clicks. */
  static double eagerness(double clicks, double expected) {
    return (clicks + PRIOR_CLICKS) / (expected + PRIOR_CLICKS);
  }

  /** Returns whether there is room for more. */
  boolean add(UserRow user) {
    Map<Integer, Integer> clicks = new LinkedHashMap<>();
    user.forEach((id, clicked) -> clicks.put(numbers.applyAsInt(id), clicked ? 1 : 0));
    clicks.remove(-1);
    int[] items = clicks.keySet().stream().mapToInt(item -> item).toArray();
    int[] clicked = clicks.values().stream().mapToInt(click -> click).toArray();
    int allClicks = Arrays.stream(clicked).sum();
    double allDue = Arrays.stream(items).mapToDouble(item -> rates[item]).sum();
    double eagerness = eagerness(allClicks, allDue);
    Row row = new Row(items, new float[items.length]);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < items.length; i++) {
      row.surprises()[i] = (float) (clicked[i] - eagerness * rates[items[i]]);
      sum += row.surprises()[i];
      double due = allDue - rates[items[i]];
      eagernessOfViewers[items[i]] +=
          (allClicks - clicked[i] - due) / (due + PRIOR_CLICKS_FOR_A_RATE);
      squares += row.surprises()[i] * row.surprises()[i];
      places.computeIfAbsent(items[i], unused -> new ArrayList<>()).add(new Place(row, i));
    }
    rows++;
    rowItems += items.length;
    pairs += (long) items.length * (items.length - 1);
    sumOfSquares += squares;
    sumOfProducts += sum * sum - squares;
    return pairs < MOST_PAIRS && rowItems < MOST_ROW_ITEMS;
  }

  /**
   * Gives the items their links, and weighs their showings by their viewers. Call it once, after
   * all rows.
   */
  void link(List<Rates.Item> items) {
    int[] users = new int[rates.length];
    places.forEach((item, some) -> users[item] = some.size());
    int most = Math.min(MOST_LINKS_OF_AN_ITEM, MOST_LINKS / Math.max(1, places.size()) + 1);
    int[] together = new int[rates.length];
    double[] products = new double[rates.length];
    places.forEach(
        (item, some) -> {
          Cancellation.check();
          Map<Integer, Double> links = new TreeMap<>();
          for (int other : sum(some, together, products)) {
            double link = link(products[other], together[other]);
            if (Math.abs(link) >= WEAKEST_LINK) {
              links.put(other, link);
            }
            sumOfLifts +=
                together[other]
                    * (together[other] - 1.0)
                    * (rows - 1)
                    / Math.max(1, (users[item] - 1.0) * (users[other] - 1));
            together[other] = 0;
            products[other] = 0;
          }
          double viewers = 1 + eagernessOfViewers[item] / (some.size() + PRIOR_VIEWERS);
          items.set(item, withStrongest(items.get(item), viewers, links, most));
        });
  }

  /** See {@link Rates.Summary#untargeted}. It is known after {@link #link}. */
  double untargeted() {
    return pairs == 0 ? 0 : Math.max(0, Math.min(1, (TARGETED - sumOfLifts / pairs) / 2));
  }

  /** Adds up one item's rows by the other items in them, and returns those. */
  private static int[] sum(List<Place> some, int[] together, double[] products) {
    IntStream.Builder others = IntStream.builder();
    for (Place place : some) {
      int[] items = place.row().items();
      float[] surprises = place.row().surprises();
      for (int i = 0; i < items.length; i++) {
        if (i != place.index()) {
          if (together[items[i]]++ == 0) {
            others.add(items[i]);
          }
          products[items[i]] += surprises[place.index()] * surprises[i];
        }
      }
    }
    return others.build().toArray();
  }

  /** A user's surprises add up to about 0, which alone makes the average product negative. */
  private double link(double products, int users) {
    double covariance = (products - users * sumOfProducts / pairs) / (users + HALF_TRUST_USERS);
    return sumOfSquares == 0 ? 0 : covariance / (sumOfSquares / rowItems);
  }

  private static Rates.Item withStrongest(
      Rates.Item item, double viewers, Map<Integer, Double> links, int most) {
    List<Map.Entry<Integer, Double>> strongest =
        links.entrySet().stream()
            .sorted(Comparator.comparingDouble(link -> -Math.abs(link.getValue())))
            .limit(most)
            .toList();
    int[] linked = new int[strongest.size()];
    float[] weights = new float[linked.length];
    for (int i = 0; i < linked.length; i++) {
      linked[i] = strongest.get(i).getKey();
      weights[i] = strongest.get(i).getValue().floatValue();
    }
    return new Rates.Item(
        item.id(), (float) (item.shown() * viewers), item.clicks(), item.prior(), linked, weights);
  }
}
