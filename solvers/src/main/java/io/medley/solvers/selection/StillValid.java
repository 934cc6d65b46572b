package io.medley.solvers.selection;

import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution.Pick;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.ItemFunction;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.rule.Rule;
import io.medley.solvers.similarity.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a set that was chosen earlier against the items as they are now. It is the one such check,
 * for sets that are about to be published or returned, and for those that stand.
 *
 * @param now gives the item with an id as it was sent, or null if it has left
 * @param at the time that rules are judged at
 */
@Internal
public record StillValid(Options options, Function<String, @Nullable CatalogItem> now, Instant at) {
  /** The solver adds the costs in another order. */
  private static final double ROUNDING = 1e-9;

  /** Judges at the present time. */
  public StillValid(Options options, Function<String, @Nullable CatalogItem> now) {
    this(options, now, Instant.now());
  }

  /** Whether the set may still be shown as it is. */
  public boolean holds(List<Pick> picks) {
    return outdated(picks).isEmpty() && keepsSetRules(picks);
  }

  /** Whether the item may be in a set, whatever else is. */
  public boolean allows(CatalogItem item) {
    return options.filter().allows(Entry.of(item), at.toEpochMilli());
  }

  /**
   * The items that may no longer be shown as they are: members that have left, have other labels,
   * fail the filter or have joined an earlier member's group, and items in their reasons that fail
   * the filter. A reason may go on naming an item that has left or is sold out.
   */
  public List<String> outdated(List<Pick> picks) {
    List<String> ids = new ArrayList<>();
    Set<String> groups = new HashSet<>();
    for (Pick pick : picks) {
      CatalogItem item = now.apply(pick.id());
      if (item == null
          || !hasLabels(item, pick.labels())
          || !allows(item)
          || (item.group() != null && !groups.add(item.group()))) {
        ids.add(pick.id());
      }
      for (String id : judgedReasons(pick)) {
        CatalogItem named = now.apply(id);
        if (named != null
            && !options.filter().allowsIfAvailable(Entry.of(named), at.toEpochMilli())) {
          ids.add(id);
        }
      }
    }
    return ids;
  }

  /** Whether the members that are left still have the attributes that they carry. */
  public boolean carriesCurrentFields(List<Pick> picks) {
    return options.fields().isEmpty()
        || picks.stream()
            .allMatch(
                pick -> {
                  CatalogItem item = now.apply(pick.id());
                  return item == null
                      || options.fieldsOf(item.attributes()).equals(pick.attributes());
                });
  }

  /**
   * When time alone may next make one of these {@linkplain #outdated outdated}, in milliseconds
   * since 1970; {@link Long#MAX_VALUE} if it never will.
   */
  public long nextChange(List<Pick> picks) {
    if (!options.dependsOnTime()) {
      return ItemFunction.NEVER;
    }
    List<Rule> conditions = options.filter().conditions();
    return picks.stream()
        .flatMap(pick -> Stream.concat(Stream.of(pick.id()), judgedReasons(pick).stream()))
        .map(now)
        .filter(Objects::nonNull)
        .map(Entry::of)
        .flatMapToLong(
            item -> conditions.stream().mapToLong(rule -> rule.nextChange(item, at.toEpochMilli())))
        .min()
        .orElse(ItemFunction.NEVER);
  }

  private List<String> judgedReasons(Pick pick) {
    Because because = pick.because();
    return because == null || !options.filter().readsItemFields() ? List.of() : because.items();
  }

  /** The members that the budget no longer pays for, when it is spent on them in this order. */
  public List<String> overBudget(List<String> members) {
    Double budget = options.budget();
    double left = budget == null ? Double.POSITIVE_INFINITY : budget * (1 + ROUNDING);
    List<String> over = new ArrayList<>();
    for (String id : members) {
      CatalogItem item = budget == null ? null : now.apply(id);
      if (item != null && item.cost() > left) {
        over.add(id);
      } else if (item != null) {
        left -= item.cost();
      }
    }
    return over;
  }

  /** Whether those of the members that are left keep the budget and the most similarity. */
  public boolean keepsSetRules(List<Pick> picks) {
    Double mostSimilarity = options.maxSimilarity();
    if (options.budget() == null && mostSimilarity == null) {
      return true;
    }
    List<String> ids = picks.stream().map(Pick::id).toList();
    return overBudget(ids).isEmpty()
        && (mostSimilarity == null
            || closestPair(ids.stream().map(now).filter(Objects::nonNull).toList())
                <= mostSimilarity);
  }

  private static boolean hasLabels(CatalogItem item, List<String> labels) {
    return item.labels().equals(labels) || Set.copyOf(item.labels()).equals(Set.copyOf(labels));
  }

  private double closestPair(List<CatalogItem> members) {
    Space space = Candidates.all(Catalog.of(members).snapshot(), options.similarity()).space();
    return space.maxSimilarity(Elements.all(space.size()));
  }
}
