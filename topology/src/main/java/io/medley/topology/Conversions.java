package io.medley.topology;

import io.medley.schemas.Durations;
import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.LimitUse;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;

/**
 * Between the records and the solvers' types, for feeds and one-off selections alike. A bad record
 * is refused with an {@link IllegalArgumentException} that names the field.
 */
public final class Conversions {
  private Conversions() {}

  /** What the feed asks of each selection. Every field of the feed is checked. */
  public static Options options(Feed feed) {
    if (feed.getPersonal()) {
      throw new IllegalArgumentException("personal feeds are not supported; set personal to false");
    }
    interval(feed);
    Options.Builder options =
        Options.builder()
            .size(feed.getSize())
            .only(feed.getOnly().toArray(String[]::new))
            .objective(ObjectiveKind.named(feed.getObjective()))
            .similarity(Similarity.named(feed.getSimilarity(), feed.getDecay()))
            .diversity(feed.getDiversity())
            .algorithm(feed.getAlgorithm())
            .epsilon(feed.getEpsilon())
            .seed(feed.getSeed())
            .sets(feed.getSets())
            .keepProbability(feed.getKeepProbability())
            .refine(feed.getRefine())
            .pin(feed.getPin().toArray(String[]::new))
            .exclude(feed.getExclude().toArray(String[]::new))
            .budget(feed.getBudget())
            .minGain(feed.getMinGain())
            .maxChanges(feed.getMaxChanges());
    feed.getLimits().forEach(options::limit);
    feed.getAtLeast().forEach(options::atLeast);
    return options.build();
  }

  /** The item as the solvers see it. The two may share one array of features. */
  public static CatalogItem catalogItem(String id, Item item) {
    return new CatalogItem(
        id,
        item.getLabels(),
        Features.toArray(item.getFeatures()),
        item.getScore(),
        item.getCost() == null ? 0 : item.getCost(),
        item.getExpiresAt() == null ? null : expiry(item.getExpiresAt()));
  }

  /**
   * The solution as a record. The caller sets its version, trigger and solve time.
   *
   * @param items gives the item with an id, of which only the title and the URL are read
   */
  public static Selection selection(
      Key feed, Options options, Solution solution, Function<String, Item> items) {
    Selection selection = Records.withDefaults(Selection.class);
    selection.setCatalog(feed.catalog());
    selection.setFeed(feed.name());
    for (Solution.Pick pick : solution.picks()) {
      Item item = items.apply(pick.id());
      selection
          .getItems()
          .add(
              new SelectedItem(
                  pick.id(), item.getTitle(), pick.labels(), pick.gain(), item.getUrl()));
    }
    selection.setValue(solution.value());
    selection.setUpperBound(Double.isFinite(solution.upperBound()) ? solution.upperBound() : null);
    selection.setGuarantee(solution.guarantee());
    selection.setExact(solution.exact());
    selection.setObjective(options.objective().toString());
    selection.setAlgorithm(options.algorithm());
    selection.setSeed(options.tuning().seed());
    selection.setValueQueries(solution.valueQueries());
    selection.setIndependenceQueries(solution.independenceQueries());
    selection.setRounds(solution.rounds());
    selection.setCatalogSize(solution.catalogSize());
    selection.setMeanSimilarity(solution.meanSimilarity());
    selection.setCoverage(solution.coverage());
    selection.setCost(solution.cost());
    for (Solution.LimitUse use : solution.limitUse()) {
      selection
          .getLimitUse()
          .add(new LimitUse(use.label(), use.used(), use.limit(), use.atLeast()));
    }
    selection.setShortfall(solution.shortfall());
    selection.setWarnings(solution.warnings());
    return selection;
  }

  private static Instant expiry(long millis) {
    // Seconds would read as a day in 1970, and the item would vanish without a word.
    if (millis >= 1_000_000_000L && millis < 10_000_000_000L) {
      throw new IllegalArgumentException(
          "expiresAt " + millis + " looks like seconds; give milliseconds since 1970");
    }
    return Instant.ofEpochMilli(millis);
  }

  static Duration interval(Feed feed) {
    try {
      return Durations.parse(feed.getInterval());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("interval " + e.getMessage(), e);
    }
  }
}
