package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.model.Fans;
import io.medley.solvers.personal.model.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The items that the {@link Fans} of the user's items have liked lately. */
@Internal
public record FanRetriever(ItemIndex items) implements Retriever {
  /** In median ages before the user's newest event. */
  private static final double HALF_LIFE_OF_HISTORY = 0.5;

  /** Brings the fans' strongest pairs to where {@link #lift} begins to damp them. */
  private static final double FANS_LIFT = 100;

  /**
   * Both ways between an index's numbers and the fans' own, with -1 where the other lacks the item.
   */
  private record Numbers(int[] ofItem, int[] items) {
    static final Derived<Numbers> OF_ITEMS = new Derived<>(Numbers::of, Numbers::after);

    private static Numbers of(ItemIndex index) {
      int[] none = new int[index.model().fans().items().size()];
      Arrays.fill(none, -1);
      return new Numbers(new int[0], none).after(index, Elements.of(index.live()));
    }

    private Numbers after(ItemIndex index, int[] changed) {
      Numbers next = new Numbers(Arrays.copyOf(ofItem, index.size()), items.clone());
      Arrays.fill(next.ofItem, ofItem.length, index.size(), -1);
      for (int item : changed) {
        if (next.ofItem[item] >= 0) {
          next.items[next.ofItem[item]] = -1;
        }
      }
      for (int item : changed) {
        int number =
            index.live().get(item) ? index.model().fans().find(index.entry(item).id()) : -1;
        next.ofItem[item] = number;
        if (number >= 0) {
          next.items[number] = item;
        }
      }
      return next;
    }
  }

  @Override
  public Evidence retrieve(Query query) {
    return items.model().fans().items().isEmpty() ? Evidence.NONE : new Pairs(query);
  }

  private final class Pairs implements Evidence {
    private final Query query;
    private final List<Fans.Item> known = items.model().fans().items();
    private final int[] numbers = items.get(Numbers.OF_ITEMS).ofItem();
    private final int[] itemOfNumber = items.get(Numbers.OF_ITEMS).items();
    private final float[] sums = new float[known.size()];
    private final float[] taste;

    // By place in the history.
    private final int[] sources;
    private final float[] weights;

    /** Of the allowed items' sums; NaN until it is needed. */
    private double highest = Double.NaN;

    Pairs(Query query) {
      this.query = query;
      Model model = items.model();
      List<Met> history = query.profile().items();
      weights = new float[Math.min(Fans.LONGEST_HISTORY, history.size())];
      sources = new int[weights.length];
      List<String> liked = new ArrayList<>();
      double total = 0;
      for (int place = 0; place < weights.length; place++) {
        Met met = history.get(place);
        double age = (double) query.profile().lastActive() - met.time();
        weights[place] = (float) (met.weight() * model.pace().faded(age, HALF_LIFE_OF_HISTORY));
        total += Math.abs(weights[place]);
        sources[place] = model.fans().find(met.id());
        if (met.weight() > 0) {
          liked.add(met.id());
        }
      }
      taste = Fans.taste(liked, model::vector);
      for (int place = 0; place < weights.length && total > 0; place++) {
        if (sources[place] >= 0) {
          known.get(sources[place]).addTo(sums, (float) (weights[place] / total));
        }
      }
    }

    @Override
    public int[] best(int count) {
      Top top = new Top(Math.min(count, sums.length), 0);
      for (int other = 0; other < sums.length; other++) {
        if (sums[other] > top.cutoff()) {
          int item = itemOfNumber[other];
          if (item >= 0 && query.allows(item)) {
            top.offer(other, sums[other]);
          }
        }
      }
      int[] best = Elements.at(itemOfNumber, top.drain());
      if (count > 0) {
        highest = best.length == 0 ? 0 : score(best[0]);
      }
      return best;
    }

    @Override
    public double score(int item) {
      return numbers[item] < 0 ? 0 : sums[numbers[item]];
    }

    @Override
    public List<Signal> signals() {
      float[] rarity = items.get(ItemSignal.RARITY);
      int users = items.model().summary().users();
      IntPredicate unmet = query.unmet();
      return List.of(
          Signal.personal("lately liked by fans", 0, item -> Signal.root(score(item))),
          Signal.personal("lately liked by fans, beside the best", 0, this::shareOfBest),
          Signal.personal(
              "lately liked by similar users", 0, item -> Signal.root(bySimilarUsers(item))),
          // The user's own items resemble the history as a matter of course, so they get no lift.
          Signal.personal(
              "liked more by fans than by others",
              0,
              item ->
                  unmet.test(item) ? lift(FANS_LIFT * score(item) * Math.sqrt(rarity[item])) : 0),
          Signal.personal(
              "liked more by similar users than by others",
              0,
              item -> unmet.test(item) ? lift(bySimilarUsers(item) * users * rarity[item]) : 0));
    }

    @Override
    public @Nullable List<String> because(int item) {
      int number = numbers[item];
      return score(item) <= 0
          ? null
          : query.supporters(
              item,
              weights.length,
              place ->
                  sources[place] < 0
                      ? 0
                      : weights[place] * known.get(sources[place]).strengthTo(number));
    }

    private double shareOfBest(int item) {
      if (Double.isNaN(highest)) {
        best(1);
      }
      return highest > 0 ? Signal.root(Math.max(-1, score(item) / highest)) : 0;
    }

    private double bySimilarUsers(int item) {
      return numbers[item] < 0 ? 0 : Vectors.dot(taste, known.get(numbers[item]).audience());
    }
  }

  /** Damps a ratio to an item's popularity, much as a logarithm would, but at less cost. */
  private static double lift(double ratio) {
    return Math.sqrt(1 + Math.max(0, ratio)) - 1;
  }
}
