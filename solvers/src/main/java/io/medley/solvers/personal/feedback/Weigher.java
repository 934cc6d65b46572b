package io.medley.solvers.personal.feedback;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Reaction.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Applies a catalogue's rules to what a user did with an item, and gives one weight: positive draws
 * similar items in, and negative pushes them away.
 *
 * <p>Of opinions (likes, dislikes and ratings) the latest counts. Other events add up by name, on a
 * log scale. Where these disagree, the strongest decides the direction, and the heaviest in that
 * direction gives the weight. So a weaker event never undoes a stronger one.
 */
@Internal
public final class Weigher {
  /** The time at which an item returns, if it never does. */
  public static final long NEVER = Long.MAX_VALUE;

  /** How much an amount's logarithm adds to an event's weight. */
  private static final double GROWTH = 0.5;

  /** Whatever its weight, an opinion yields only to an event that is as strong as a purchase. */
  private static final double OPINION_STRENGTH = 1;

  /**
   * The latest opinion, or all events of one name.
   *
   * @param strength what one such event counts for, without its sign
   * @param position of the latest of them in the item's history
   */
  private record Contribution(
      double weight, double strength, double amount, int position, boolean opinion) {}

  private static final Comparator<Contribution> DECISIVE_LAST =
      Comparator.comparingDouble(Contribution::strength)
          .thenComparingDouble(Contribution::amount)
          .thenComparingInt(Contribution::position);

  private final FeedbackRules rules;
  private final RatingScale scale;
  private final double view;

  /** Rules without a scale read ratings as one to five stars. */
  public Weigher(FeedbackRules rules) {
    this(rules, Objects.requireNonNullElse(rules.scale(), RatingScale.FIVE_STARS));
  }

  private Weigher(FeedbackRules rules, RatingScale scale) {
    this.rules = rules;
    this.scale = scale;
    view = rules.viewWeight();
  }

  /** For one user; where the rules have no scale, the user's own ratings suggest one. */
  public static Weigher of(FeedbackRules rules, History history) {
    return new Weigher(rules, rules.scale() != null ? rules.scale() : RatingCensus.guess(history));
  }

  /** The item's weight; 0 if everything was taken back. */
  public double weight(ItemHistory item) {
    if (item.isPlain()) {
      Reaction only = item.reactions().get(0);
      return isOpinion(only) ? unitWeight(only) : grown(unitWeight(only), amount(only));
    }
    List<Contribution> signals = signals(item.reactions());
    Contribution decisive = decisive(signals);
    if (decisive == null) {
      return 0;
    }
    double weight = decisive.weight();
    for (Contribution signal : signals) {
      if (signal.weight() * weight > 0 && Math.abs(signal.weight()) > Math.abs(weight)) {
        weight = signal.weight();
      }
    }
    return weight;
  }

  /**
   * The least weight that a reaction like this one has when it says that the user liked the item:
   * that of a good rating, or of an event that weighs more than a view. Infinite for any other.
   */
  public double leastGoodWeight(Reaction reaction) {
    if (reaction.kind() == Kind.RATING) {
      return scale.isView(reaction.value()) ? Double.POSITIVE_INFINITY : scale.weight(scale.good());
    }
    double unit = unitWeight(reaction);
    return unit > view && !reaction.retracts() ? unit : Double.POSITIVE_INFINITY;
  }

  /** False if the item was only shown to the user, or all that they did has been taken back. */
  public boolean hasMet(ItemHistory item) {
    List<Reaction> reactions = item.reactions();
    for (int position = reactions.size() - 1; position >= 0; position--) {
      if (counts(reactions, position)) {
        return true;
      }
    }
    return false;
  }

  /**
   * From when the item may be offered to the user again, in milliseconds since 1970. What the user
   * turned down returns {@link #NEVER}.
   */
  public long returnsAt(ItemHistory item) {
    if (!hasMet(item)) {
      return Long.MIN_VALUE;
    }
    return rules.repeatAfter() == null ? NEVER : returnsAt(rules, weight(item), item.time());
  }

  static long returnsAt(FeedbackRules rules, double weight, long lastMet) {
    Duration after = rules.repeatAfter();
    return after == null || weight < 0 || lastMet > NEVER - after.toMillis()
        ? NEVER
        : lastMet + after.toMillis();
  }

  private static @Nullable Contribution decisive(List<Contribution> signals) {
    Contribution opinion = signals.stream().filter(Contribution::opinion).findAny().orElse(null);
    Contribution event =
        signals.stream().filter(one -> !one.opinion()).max(DECISIVE_LAST).orElse(null);
    if (opinion == null || event == null) {
      return opinion == null ? event : opinion;
    }
    return event.strength() >= opinion.strength() && event.position() > opinion.position()
        ? event
        : opinion;
  }

  private List<Contribution> signals(List<Reaction> reactions) {
    Map<String, Contribution> events = new LinkedHashMap<>();
    Contribution opinion = null;
    for (int position = 0; position < reactions.size(); position++) {
      Reaction reaction = reactions.get(position);
      if (!counts(reactions, position) || (unitWeight(reaction) == 0 && !isOpinion(reaction))) {
        continue;
      }
      double unit = unitWeight(reaction);
      if (isOpinion(reaction)) {
        opinion =
            new Contribution(unit, Math.max(OPINION_STRENGTH, Math.abs(unit)), 1, position, true);
      } else {
        Contribution earlier = events.get(reaction.name());
        double amount = amount(reaction) + (earlier == null ? 0 : earlier.amount());
        double weight = grown(unit, amount);
        double strength = Math.min(Math.abs(unit), Math.abs(weight));
        events.put(reaction.name(), new Contribution(weight, strength, amount, position, false));
      }
    }
    List<Contribution> signals = new ArrayList<>(events.values());
    if (opinion != null) {
      signals.add(opinion);
    }
    return signals;
  }

  /** An impression counts only if the rules give it a weight. */
  private boolean counts(List<Reaction> reactions, int position) {
    Reaction reaction = reactions.get(position);
    return (reaction.meetsItem() || (!reaction.retracts() && unitWeight(reaction) != 0))
        && !isUndone(reactions, position);
  }

  /** Whether a later event such as {@code unlike} cancels it, having no weight of its own. */
  private boolean isUndone(List<Reaction> reactions, int position) {
    Reaction reaction = reactions.get(position);
    int laterPurchases = 0;
    for (int place = position + 1; place < reactions.size(); place++) {
      Reaction later = reactions.get(place);
      if (later.event() == null || later.retracts()) {
        continue;
      }
      EventFamily family = family(reaction);
      // A cancellation is of one order: the latest that still stands.
      if (family == EventFamily.PURCHASE && later.name().equals(reaction.name())) {
        laterPurchases++;
      } else if (later.meaning().undoes().contains(family)
          && reaction.meaning().undoes().isEmpty()
          && !rules.events().containsKey(later.name())
          && laterPurchases-- == 0) {
        return true;
      }
    }
    return false;
  }

  /** A name that says nothing goes by the reaction's kind. */
  private static EventFamily family(Reaction reaction) {
    EventFamily family = reaction.meaning().family();
    return switch (reaction.kind()) {
      case LIKE -> family == EventFamily.OTHER ? EventFamily.LIKE : family;
      case DISLIKE -> family == EventFamily.OTHER ? EventFamily.DISLIKE : family;
      case VIEW, RATING -> family;
    };
  }

  private boolean isOpinion(Reaction reaction) {
    if (reaction.kind() == Kind.RATING) {
      return !scale.isView(reaction.value());
    }
    return rules.find(reaction.name()) == null
        ? reaction.kind() != Kind.VIEW
        : reaction.meaning().family().isOpinion();
  }

  /** What the reaction counts for if it happened once. */
  public double unitWeight(Reaction reaction) {
    if (reaction.kind() == Kind.RATING) {
      return scale.isView(reaction.value()) ? view : scale.weight(reaction.value());
    }
    Double named = rules.find(reaction.name());
    return named != null ? named : rules.weight(reaction.kind().name());
  }

  private double amount(Reaction reaction) {
    boolean counted = reaction.kind() == Kind.RATING ? scale.isCounts() : reaction.event() != null;
    return counted ? reaction.value() : 1;
  }

  /**
   * An amount of 1 leaves the weight as it is. Less than that, such as minutes of an hour, lowers
   * it as far as half; and with none, as after a cancelled order, the item has only been seen.
   */
  private double grown(double unit, double amount) {
    if (amount > 1) {
      return unit * (1 + GROWTH * StrictMath.log(Math.min(amount, Double.MAX_VALUE)));
    }
    return amount > 0 ? unit * (1 + amount) / 2 : Math.min(unit, view / 2);
  }
}
