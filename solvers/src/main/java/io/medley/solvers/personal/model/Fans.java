package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.feedback.Log.Row;
import io.medley.solvers.personal.feedback.Rows;
import io.medley.solvers.threads.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each item's fans have liked lately. These are fading pairs: a pair counts however long ago
 * the user met its first item and in whatever order, but fades with the age of the second. So an
 * old purchase leads to this season's goods. Items are numbered here in id order.
 */
@Internal
public final class Fans {
  public static final Fans NONE = new Fans(List.of());

  /** So many of a user's newest items count, which keeps the work linear in the log. */
  public static final int LONGEST_HISTORY = 200;

  /** The items with the most users take part. Their numbers must fit a {@code char}. */
  private static final int MOST_ITEMS = 20_000;

  private static final int MOST_PAIRS_OF_AN_ITEM = 32;

  // In median ages.
  private static final double HALF_LIFE_OF_PAIRS = 0.15;
  private static final double HALF_LIFE_OF_AUDIENCES = 0.25;

  /** Added to each count that divides, so that rare items and short histories are not overrated. */
  private static final int EXTRA = 3;

  private static final float RIDGE = 10;

  /**
   * One item. Its numbers have the 16 bits of precision with which they are stored.
   *
   * @param others the items that its fans have liked most of late, and the strength of each
   * @param audience whose dot product with a user's taste estimates that they lately liked it
   */
  public record Item(String id, char[] others, float[] strengths, float[] audience) {
    /** Adds each pair's strength, times the weight, to the other item's sum. */
    public void addTo(float[] sums, float weight) {
      for (int i = 0; i < others.length; i++) {
        sums[others[i]] += weight * strengths[i];
      }
    }

    /** The strength of the pair with the item of this number, or 0. */
    public float strengthTo(int other) {
      for (int i = 0; i < others.length; i++) {
        if (others[i] == other) {
          return strengths[i];
        }
      }
      return 0;
    }
  }

  private final List<Item> items;
  private final Map<String, Integer> numbers = new HashMap<>();

  Fans(List<Item> items) {
    this.items = items;
    items.forEach(item -> numbers.put(item.id(), numbers.size()));
  }

  public List<Item> items() {
    return items;
  }

  /** The item's number here, or -1. */
  public int find(String id) {
    return numbers.getOrDefault(id, -1);
  }

  /** The direction of the sum of these items' learned vectors. */
  public static float[] taste(List<String> liked, Function<String, float @Nullable []> vectors) {
    float[] taste = new float[Model.DIMENSION];
    for (String id : liked) {
      float[] vector = vectors.apply(id);
      if (vector != null) {
        Vectors.addScaled(taste, 1, vector);
      }
    }
    Vectors.normalize(taste);
    return taste;
  }

  public static Fans of(Log log, Pace pace, Function<String, float @Nullable []> vectors) {
    List<Row> rows = log.rows().stream().map(Fans::newestLiked).toList();
    int[][] usersOfItem =
        Rows.transpose(rows.stream().map(Row::items).toArray(int[][]::new), log.ids().size());
    double[] users = Arrays.stream(usersOfItem).mapToDouble(all -> all.length).toArray();
    int[] kept =
        Arrays.stream(Top.of(users, MOST_ITEMS)).filter(item -> users[item] > 1).sorted().toArray();
    float[][] audiences = new float[kept.length][Model.DIMENSION];
    float[][] tastes = new float[rows.size()][];
    Likes[] likes = new Likes[rows.size()];
    double[] recentUsers = new double[kept.length];
    for (int user = 0; user < likes.length; user++) {
      Row row = rows.get(user);
      tastes[user] = taste(Arrays.stream(row.items()).mapToObj(log.ids()::get).toList(), vectors);
      likes[user] = new Likes(row.length());
      for (int i = 0; i < row.length(); i++) {
        int item = Arrays.binarySearch(kept, row.items()[i]);
        if (item >= 0) {
          double age = (double) pace.present() - row.times()[i];
          double count = pace.faded(age, HALF_LIFE_OF_PAIRS);
          recentUsers[item] += count;
          likes[user].add(item, count / Math.sqrt(row.length() + EXTRA));
          Vectors.addScaled(
              audiences[item], (float) pace.faded(age, HALF_LIFE_OF_AUDIENCES), tastes[user]);
        }
      }
    }
    ImplicitAls.regress(tastes, RIDGE, audiences);
    double[] factors = Arrays.stream(recentUsers).map(n -> 1 / Math.sqrt(n + EXTRA)).toArray();
    double[] sums = new double[kept.length];
    List<Item> items = new ArrayList<>();
    for (int item = 0; item < kept.length; item++) {
      Cancellation.check();
      int[] fans = usersOfItem[kept[item]];
      Arrays.fill(sums, 0);
      for (int fan : fans) {
        likes[fan].addTo(sums);
      }
      sums[item] = 0;
      items.add(strongest(log.ids().get(kept[item]), sums, factors, fans.length, audiences[item]));
    }
    return new Fans(items);
  }

  private static Item strongest(
      String id, double[] sums, double[] factors, int fans, float[] audience) {
    Top top = new Top(MOST_PAIRS_OF_AN_ITEM, 0);
    for (int other = 0; other < sums.length; other++) {
      top.offer(other, sums[other] * factors[other]);
    }
    int[] best = top.drain();
    Item item = new Item(id, new char[best.length], new float[best.length], audience);
    for (int i = 0; i < best.length; i++) {
      item.others[i] = (char) best[i];
      item.strengths[i] = rounded(sums[best[i]] * factors[best[i]] / Math.sqrt(fans + EXTRA));
    }
    for (int i = 0; i < audience.length; i++) {
      audience[i] = rounded(audience[i]);
    }
    return item;
  }

  /** The upper half of a float's bits. */
  static char pack(float value) {
    return (char) (Float.floatToIntBits(value) >>> Character.SIZE);
  }

  static float unpack(char bits) {
    return Float.intBitsToFloat(bits << Character.SIZE);
  }

  private static float rounded(double value) {
    return unpack(pack((float) value));
  }

  private static Row newestLiked(Row row) {
    Row liked = row.positive();
    int from = Math.max(0, liked.length() - LONGEST_HISTORY);
    return from == 0 ? liked : liked.at(IntStream.range(from, liked.length()).toArray());
  }

  /** One user's items, and what each adds to the pairs of every item of theirs. */
  private static final class Likes {
    private final char[] items;
    private final float[] amounts;
    private int size;

    Likes(int most) {
      items = new char[most];
      amounts = new float[most];
    }

    void add(int item, double amount) {
      items[size] = (char) item;
      amounts[size++] = (float) amount;
    }

    void addTo(double[] sums) {
      for (int i = 0; i < size; i++) {
        sums[items[i]] += amounts[i];
      }
    }
  }
}
