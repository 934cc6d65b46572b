package io.medley.topology;

import io.medley.schemas.Feed;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The options of a feed for each of its users.
 *
 * @param byVariant by name; empty if the feed runs no experiment
 */
@Internal
public record FeedVariants(
    String name, Options shared, Variants variants, Map<String, Options> byVariant) {
  /** Those of the feed with this name. */
  public static FeedVariants of(String name, Feed feed) {
    Variants variants = new Variants(feed);
    Map<String, Options> byVariant = new TreeMap<>();
    variants
        .all()
        .forEach(variant -> byVariant.put(variant.name(), Conversions.options(variant.feed())));
    return new FeedVariants(name, Conversions.options(feed), variants, byVariant);
  }

  /** The name of the user's variant; null if there are none. */
  public @Nullable String variantOf(String user) {
    Variants.Variant variant = variants.ofUser(name, user);
    return variant == null ? null : variant.name();
  }

  /** The options of the user's sets. */
  public Options of(String user) {
    String variant = variantOf(user);
    return variant == null ? shared : byVariant.getOrDefault(variant, shared);
  }

  /** All that some user may have. */
  public Collection<Options> all() {
    return byVariant.isEmpty() ? List.of(shared) : byVariant.values();
  }
}
