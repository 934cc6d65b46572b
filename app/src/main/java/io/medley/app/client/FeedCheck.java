package io.medley.app.client;

import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.selection.CostCheck;
import io.medley.solvers.selection.RuleCheck;
import io.medley.solvers.selection.UnmatchedOptions;
import io.medley.topology.Conversions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthorizationException;

/** Holds a feed against its catalogue's items before it is set. */
final class FeedCheck {
  /** A larger catalogue is judged by the items that can be read in this time. */
  private static final Duration LONGEST = Duration.ofSeconds(3);

  private static final CatalogItem NOTHING = CatalogItem.of("any", List.of());

  private FeedCheck() {}

  /**
   * What to warn of: labels and ids that no item has.
   *
   * @throws InvalidValueException if it is certain that no item has a cost for the feed's budget,
   *     or an attribute that its rules read
   */
  static List<String> warnings(Client client, Key key, Feed feed) {
    Options options = Conversions.options(feed);
    if (options.budget() == null
        && options.rules().isEmpty()
        && !UnmatchedOptions.namesAny(options)) {
      return List.of();
    }

    Instant deadline = Instant.now().plus(LONGEST);
    BooleanSupplier late = () -> Instant.now().isAfter(deadline);
    StoredItems stored = new StoredItems(client, key.catalog());
    Catalog items = new Catalog();
    boolean complete;
    try {
      TopicReader.Accepted<CatalogItem> read =
          stored.read(item -> with(NOTHING, item, options), late);
      Map<String, CatalogItem> byId = new HashMap<>();
      read.values().forEach((itemKey, item) -> byId.put(Key.parse(itemKey).name(), item));
      complete =
          read.complete()
              && stored.readPatches(
                  (id, fields) ->
                      byId.computeIfPresent(id, (same, item) -> with(item, fields, options)),
                  late);
      byId.forEach(
          (id, item) ->
              items.put(
                  CatalogItem.of(id, item.labels())
                      .withCost(item.cost())
                      .withAttributes(item.attributes())));
    } catch (AuthorizationException e) {
      // Setting a feed needs no right to read the items.
      return List.of(
          "this user may not read the items, so only the feed's sets will tell of a label that none has");
    }
    return warnings(items, complete, options);
  }

  /** Adds what the check looks for. Nothing is taken away, so no order of writes misleads it. */
  private static CatalogItem with(CatalogItem known, Item more, Options options) {
    Map<String, Object> attributes = new HashMap<>(known.attributes());
    if (!options.rules().isEmpty()) {
      attributes.putAll(Objects.requireNonNullElse(more.getAttributes(), Map.of()));
    }
    return CatalogItem.of(
            known.id(),
            Stream.concat(known.labels().stream(), more.getLabels().stream()).distinct().toList())
        .withCost(Math.max(known.cost(), Objects.requireNonNullElse(more.getCost(), 0.0)))
        .withAttributes(attributes);
  }

  /** The same, for all of a catalogue's items or for a part of them. */
  static List<String> warnings(Catalog items, boolean complete, Options options) {
    List<String> warnings =
        new ArrayList<>(
            UnmatchedOptions.in(items, options).warnings(option -> FeedFlag.nameOf(option.name())));
    try {
      CostCheck.require(items.snapshot(), options);
      RuleCheck.requireOfFeed(items.overview(), options);
    } catch (InvalidValueException mistake) {
      if (complete) {
        throw mistake;
      }
      warnings.add(String.valueOf(mistake.getMessage()));
    }
    if (!complete && (items.size() == 0 || !warnings.isEmpty())) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "only %,d of the catalogue's items were looked at; the feed's sets warn of what all of them lack",
              items.size()));
    }
    return warnings;
  }
}
