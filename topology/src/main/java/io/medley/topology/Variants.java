package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Text;
import io.medley.schemas.codec.ConnectJson;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.Interactions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A feed's experiment: its variants, and which of them each user gets. */
@Internal
public final class Variants {
  /** The name of the field of a feed. */
  public static final String FIELD = "variants";

  private static final String SHARE = "share";
  private static final int MOST = 10;
  private static final Pattern NAME = Pattern.compile("[^/\\p{Cntrl}]{1,64}");
  private static final List<String> OF_THE_WHOLE_FEED = List.of(FIELD, "personal", "interval");

  /**
   * One variant.
   *
   * @param share of the users; those of a feed add up to 1
   * @param feed the feed with the variant's options in place of its own, and without variants
   */
  public record Variant(String name, double share, Feed feed) {}

  private final List<Variant> all = new ArrayList<>();

  /**
   * Reads a feed's variants, but does not check their options' values.
   *
   * @throws InvalidValueException naming what is wrong with one
   */
  public Variants(Feed feed) {
    if (feed.getVariants().size() > MOST) {
      throw refusal("a feed has at most " + MOST);
    }
    Map<String, ObjectNode> given = new TreeMap<>();
    feed.getVariants().forEach((name, json) -> given.put(name, parse(name, json)));
    double taken = given.values().stream().mapToDouble(one -> one.path(SHARE).asDouble()).sum();
    long without = given.values().stream().filter(one -> !one.has(SHARE)).count();
    if (without > 0 && taken >= 1) {
      throw refusal("the shares leave nothing for those without one");
    }
    given.forEach(
        (name, options) -> {
          JsonNode share = options.remove(SHARE);
          all.add(
              new Variant(
                  name,
                  share == null
                      ? (1 - taken) / without
                      : share.asDouble() / (without > 0 ? 1 : taken),
                  merged(feed, name, options)));
        });
  }

  /** By name; none if the feed runs no experiment. */
  public List<Variant> all() {
    return all;
  }

  /** The variant of the user with this name, in the feed with this name; null if there are none. */
  public @Nullable Variant ofUser(String feed, String user) {
    return all.isEmpty() ? null : ofPseudonym(feed, Interactions.pseudonym(user));
  }

  /** As {@link #ofUser}. Running experiments depend on this, so it must never change. */
  public @Nullable Variant ofPseudonym(String feed, String pseudonym) {
    // With the names in it, the next experiment divides the users anew.
    String salt = all.stream().map(Variant::name).collect(Collectors.joining("/"));
    double point =
        HexFormat.fromHexDigitsToLong(
                Interactions.pseudonym(feed + "/" + salt + "/" + pseudonym), 0, 12)
            / 0x1p48;
    for (Variant variant : all) {
      point -= variant.share();
      if (point < 0) {
        return variant;
      }
    }
    return all.isEmpty() ? null : all.get(all.size() - 1);
  }

  /** Runs a check, and blames the variant with this name for what it refuses. */
  static <T> T checking(String name, Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException e) {
      throw refusal(Text.quoted(name) + ": " + e.getMessage());
    }
  }

  private static ObjectNode parse(String name, String json) {
    if (name.isBlank() || !NAME.matcher(name).matches()) {
      throw refusal("a name has 1 to 64 characters and no slash, unlike " + Text.quoted(name));
    }
    if (!(checking(name, () -> ConnectJson.parse(json.getBytes(UTF_8)))
        instanceof ObjectNode options)) {
      throw refusal(
          Text.quoted(name) + " must be an object of options, such as {\"diversity\": 0.8}");
    }
    options
        .properties()
        .removeIf(option -> option.getValue().isNull() && option.getKey().equals(SHARE));
    JsonNode share = options.get(SHARE);
    if (share != null && !(share.isNumber() && share.asDouble() > 0 && share.asDouble() <= 100)) {
      throw refusal(
          Text.quoted(name) + ": share must be a number above 0, such as 0.1, not " + share);
    }
    for (String field : OF_THE_WHOLE_FEED) {
      if (options.has(field)) {
        throw refusal(Text.quoted(name) + ": " + field + " is the same for all of a feed's users");
      }
    }
    return options;
  }

  private static Feed merged(Feed feed, String name, ObjectNode options) {
    ObjectNode whole = RecordJson.toTree(feed).without(FIELD);
    return checking(name, () -> RecordJson.read(whole.setAll(options).toString(), Feed.class));
  }

  private static InvalidValueException refusal(String why) {
    return InvalidValueException.outOfRange(FIELD, FIELD + ": " + why);
  }
}
