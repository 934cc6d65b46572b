package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Overview;
import io.medley.solvers.rule.Expression;
import io.medley.solvers.rule.Rule;
import io.medley.solvers.rule.SharedOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Holds {@code where}, {@code boost}, {@code fields} and {@code rankBy} against a catalogue's
 * attributes. A mistyped name would otherwise fail every item, unnoticed. An empty catalogue lacks
 * nothing.
 */
@Internal
public final class RuleCheck {
  private static final Map<String, Object> OWN_FIELDS =
      Map.of(
          "id",
          "a",
          "title",
          "a",
          "labels",
          List.of("a"),
          "score",
          1.0,
          "cost",
          1.0,
          "available",
          true,
          "group",
          "a");

  /** A catalogue may have any number of names, and a message must be quick. */
  private static final int NAMES_COMPARED = 2_000;

  private static final int MOST_FIELDS_NAMED = 5;

  private RuleCheck() {}

  /**
   * Refuses the mistakes of one selection. A request is not refused for its feed's rules, which the
   * items may have moved away from, unless it lacks a value that its feed's filter needs.
   *
   * @throws InvalidValueException with the place of the mistake
   */
  public static void require(Overview items, Options options) {
    requireOfFeed(items, options);
    options.ownRules().forEach(RuleCheck::requireContext);
    options.filter().conditions().forEach(RuleCheck::requireContext);
  }

  /** The same for a feed, which may leave its context to its requests. */
  public static void requireOfFeed(Overview items, Options options) {
    options.ownRules().forEach(rule -> requireFields(items, rule));
  }

  /** All mistakes, in words. */
  static List<String> warnings(Overview items, Options options) {
    List<String> warnings = new ArrayList<>();
    for (Rule rule : options.rules()) {
      try {
        requireFields(items, rule);
        requireContext(rule);
      } catch (InvalidValueException mistake) {
        warnings.add(mistake.getMessage());
      }
    }
    Optional.ofNullable(SharedOrder.warning(options.rankByWithoutTaste(), items))
        .ifPresent(warnings::add);
    options.fields().stream()
        .filter(
            name -> items.anyItems() && !name.equals("*") && !items.attributes().containsKey(name))
        .limit(MOST_FIELDS_NAMED)
        .forEach(
            name ->
                warnings.add(
                    "fields: " + noSuchAttribute(name, items.attributes().keySet().stream())));
    return warnings;
  }

  private static void requireFields(Overview items, Rule rule) {
    Map<String, Object> examples = new HashMap<>(OWN_FIELDS);
    for (Expression.Name name : rule.expression().itemNames()) {
      List<Object> kinds = items.attributes().getOrDefault(name.name(), List.of());
      if (kinds.size() == 1) {
        examples.put(name.name(), kinds.get(0));
      } else if (kinds.isEmpty()
          && items.anyItems()
          && !name.optional()
          && !OWN_FIELDS.containsKey(name.name())) {
        Stream<String> known =
            Stream.concat(OWN_FIELDS.keySet().stream(), items.attributes().keySet().stream());
        throw new InvalidValueException(
            rule.option(),
            InvalidValueException.Kind.UNKNOWN_NAME,
            at(rule, name)
                + noSuchAttribute(name.name(), known)
                + ". Use has() for one that may be absent");
      }
    }
    rule.expression().requireKinds(examples, rule.context());
  }

  private static void requireContext(Rule rule) {
    for (Expression.Name name : rule.expression().contextNames()) {
      if (!name.optional() && !rule.context().containsKey(name.name())) {
        throw InvalidValueException.missing(
            rule.option(),
            at(rule, name)
                + "context has no value for '"
                + name.name()
                + "'"
                + nearest(name.name(), rule.context().keySet().stream()));
      }
    }
  }

  private static String at(Rule rule, Expression.Name name) {
    return rule.option() + " at " + name.place() + ": ";
  }

  private static String noSuchAttribute(String name, Stream<String> known) {
    return "no item has the attribute '" + name + "'" + nearest(name, known);
  }

  private static String nearest(String name, Stream<String> known) {
    List<String> some = known.limit(NAMES_COMPARED).toList();
    return some.isEmpty() ? "" : "; the nearest is '" + NearestText.to(name, some) + "'";
  }
}
