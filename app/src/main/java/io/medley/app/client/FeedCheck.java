package io.medley.app.client;

import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.errors.AuthorizationException;

/** Holds a feed against its catalogue's items before it is set. */
final class FeedCheck {
  /** A larger catalogue is judged by the items that can be read in this time. */
  private static final Duration LONGEST = Duration.ofSeconds(3);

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
    TopicReader.Accepted<CatalogItem> read;
    try {
      read =
          new StoredItems(client, key.catalog())
              .read(
                  item ->
                      CatalogItem.of("any", item.getLabels())
                          .withCost(Objects.requireNonNullElse(item.getCost(), 0.0))
                          .withAttributes(
                              options.rules().isEmpty()
                                  ? Map.of()
                                  : Objects.requireNonNullElse(item.getAttributes(), Map.of())),
                  () -> Instant.now().isAfter(deadline));
    } catch (AuthorizationException e) {
      // Setting a feed needs no right to read the items.
      return List.of(
          "this user may not read the items, so only the feed's sets will tell of a label that none has");
    }
    Catalog items = new Catalog();
    read.values()
        .forEach(
            (itemKey, item) ->
                items.put(
                    CatalogItem.of(Key.parse(itemKey).name(), item.labels())
                        .withCost(item.cost())
                        .withAttributes(item.attributes())));
    return warnings(items, read.complete(), options);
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
