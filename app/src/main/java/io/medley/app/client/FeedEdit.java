package io.medley.app.client;

import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.catalog.LabelKey;
import io.medley.tables.Printable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What {@code feed set} does to a feed. A restriction is only ever added to: it goes when it is
 * named in {@code --unset}, and never because another one was given.
 *
 * @param unset each an option's name, or that with {@code =} and one of its labels or ids
 * @param flags overwrites the fields whose flags were given
 */
record FeedEdit(List<String> unset, Consumer<Feed> flags) {
  private static final Set<OptionKey<?>> RESTRICTIONS =
      Set.of(
          OptionKeys.WITHOUT,
          OptionKeys.REQUIRE,
          OptionKeys.EXCLUDE,
          OptionKeys.LIMITS,
          OptionKeys.AT_LEAST,
          OptionKeys.CONTEXT);

  /** The changed feed. The one that is given stays as it is. */
  Feed applyTo(Feed stored) {
    Feed kept = copyOf(stored);
    unset.forEach(option -> unset(option, kept));
    Feed changed = copyOf(kept);
    flags.accept(changed);
    for (OptionKey<?> option : RESTRICTIONS) {
      String field = option.name();
      if (!changed.get(field).equals(kept.get(field))) {
        Map<String, Object> all = entries(kept.get(field), identityIn(field));
        all.putAll(entries(changed.get(field), identityIn(field)));
        put(all.values(), field, changed);
      }
    }
    return changed;
  }

  private static void unset(String option, Feed feed) {
    String[] parts = option.split("=", 2);
    String field = fieldOf(parts[0]);
    if (parts.length == 1) {
      feed.put(field, Records.withDefaults(Feed.class).get(field));
      return;
    }
    UnaryOperator<String> identity = identityIn(field);
    Map<String, Object> entries = entries(feed.get(field), identity);
    if (entries.remove(identity.apply(parts[1])) == null) {
      throw new IllegalArgumentException(
          "--unset: the feed's %s has no %s; 'medley feed list' shows what it has"
              .formatted(FeedFlag.nameOf(field), Printable.quoted(parts[1])));
    }
    put(entries.values(), field, feed);
  }

  private static String fieldOf(String option) {
    String flag = option.startsWith("--") ? option : "--" + option;
    return Feed.getClassSchema().getFields().stream()
        .map(Schema.Field::name)
        .filter(field -> FeedFlag.nameOf(field).equals(flag))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--unset takes the name of an option, such as without or limit=Drama, not "
                        + Printable.quoted(option)));
  }

  /** A list's elements or a map's entries, in order and by identity. Other values have none. */
  private static Map<String, Object> entries(
      @Nullable Object value, UnaryOperator<String> identity) {
    Map<String, Object> entries = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> map) {
      map.entrySet()
          .forEach(entry -> entries.put(identity.apply(entry.getKey().toString()), entry));
    } else if (value instanceof List<?> list) {
      list.forEach(element -> entries.put(identity.apply(element.toString()), element));
    }
    return entries;
  }

  private static void put(Collection<Object> entries, String field, Feed feed) {
    feed.put(
        field,
        feed.get(field) instanceof Map
            ? Map.ofEntries(entries.toArray(Map.Entry<?, ?>[]::new))
            : List.copyOf(entries));
  }

  /** What makes two entries the same: labels may be spelt differently, and ids may not. */
  private static UnaryOperator<String> identityIn(String field) {
    boolean labels =
        OptionKeys.all().stream().anyMatch(key -> key.name().equals(field) && key.holdsLabels());
    return labels ? LabelKey::of : UnaryOperator.identity();
  }

  private static Feed copyOf(Feed feed) {
    Feed copy = new Feed();
    feed.getSchema().getFields().forEach(field -> copy.put(field.pos(), feed.get(field.pos())));
    return copy;
  }
}
