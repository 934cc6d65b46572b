package io.medley.server.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.personal.Keywords;
import io.medley.solvers.personal.Request.Candidate;
import io.medley.topology.Conversions;
import io.medley.topology.Variants;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The checked body of a request for recommendations. A field that is null counts as absent.
 *
 * @param feedName the feed whose options it starts from
 * @param options its options, with the request's own in their place
 * @param shown the ids on earlier pages
 */
record RecommendBody(
    @Nullable String feedName,
    @Nullable String variant,
    Options options,
    List<String> like,
    @Nullable String query,
    @Nullable List<Candidate> candidates,
    List<String> shown) {

  static final int MOST_LIKED = 1_000;
  static final int MOST_CANDIDATES = 10_000;

  /** Reads these fields of a call. The function gives the stored feed with a name, or null. */
  static RecommendBody of(
      Call call,
      RawJson.Fields fields,
      @Nullable String user,
      Function<String, @Nullable Feed> feeds) {
    RawJson feed = fields.takeIfGiven("feed");

    RawJson like = fields.takeIfGiven("like");
    RawJson query = fields.takeIfGiven("query");
    RawJson candidates = fields.takeIfGiven("candidates");
    RawJson after = fields.takeIfGiven("after");
    Feed stored = feed == null ? null : stored(call, feed.id(), feeds);
    if (fields.has(Variants.FIELD)) {
      throw Refusal.bad(
          Variants.FIELD, "only a feed has variants; define one, and name it in feed");
    }
    Variants.Variant variant =
        feed == null || stored == null || user == null
            ? null
            : new Variants(stored).ofUser(feed.id(), user);
    return new RecommendBody(
        feed == null ? null : feed.id(),
        variant == null ? null : variant.name(),
        stored == null
            ? options(fields.rest().as(Feed.class))
            : over(variant == null ? stored : variant.feed(), fields),
        like == null
            ? List.of()
            : like.oneOrMany(MOST_LIKED).stream().map(id -> idIn(call, id)).toList(),
        query == null ? null : queryIn(query),
        candidates == null ? null : candidatesIn(call, candidates),
        after == null ? List.of() : PageToken.read(call.catalog(), after.id()));
  }

  private static Feed stored(Call call, String name, Function<String, @Nullable Feed> feeds) {
    Key key = call.key("feed", name);
    Feed feed = feeds.apply(key.name());
    if (feed == null) {
      throw Refusal.notFound("feed", "there is no feed " + Text.quoted(key.toString()));
    }
    return feed;
  }

  /** An option replaces the feed's, but whatever the feed keeps out stays out. Contexts merge. */
  private static Options over(Feed base, RawJson.Fields given) {
    boolean ownPins = given.has("pin");
    boolean ownPlaces = given.has("places");
    ObjectNode inherited = RecordJson.toTree(base);
    // The feed's filters hold beside the request's, and not in their place.
    inherited.remove(
        List.of(
            "only", "require", "without", "exclude", "where", "context", "places", Variants.FIELD));
    if (given.has("noRefine")) {
      inherited.remove("refine");
    }
    inherited
        .properties()
        .forEach(
            field ->
                given
                    .left()
                    .putIfAbsent(
                        field.getKey(), new RawJson(field.getKey(), Call.bytes(field.getValue()))));
    Feed merged = given.rest().as(Feed.class);
    if (!ownPins) {
      merged.setPin(List.of());
    }
    Map<String, Object> context = new HashMap<>(base.getContext());
    context.putAll(merged.getContext());
    merged.setContext(context);
    Options.Builder feed = options(base).toBuilder().set(OptionKeys.CONTEXT, context);
    if (ownPlaces) {
      feed.set(OptionKeys.PLACES, null);
    }
    return Refusal.checking("", () -> options(merged).narrowing(feed.build(), !ownPins));
  }

  private static Options options(Feed feed) {
    return Refusal.checking("", () -> Conversions.options(feed));
  }

  private static String idIn(Call call, RawJson id) {
    return call.key(id.path(), id.id()).name();
  }

  private static String queryIn(RawJson query) {
    String text = query.id();
    if (text.isBlank()) {
      throw Refusal.bad("query", "query must hold more than spaces");
    } else if (text.length() > Keywords.MAX_LENGTH) {
      throw Refusal.tooLarge("query", "query has more than " + Keywords.MAX_LENGTH + " characters");
    }
    return text;
  }

  private static List<Candidate> candidatesIn(Call call, RawJson list) {
    List<Candidate> candidates = new ArrayList<>();
    for (RawJson element : list.elements(MOST_CANDIDATES)) {
      if (element.isObject()) {
        RawJson.Fields fields = element.fields();
        String id = idIn(call, fields.take("id"));
        RawJson score = fields.takeIfGiven("score");
        fields.requireNoMore();
        candidates.add(new Candidate(id, score == null ? null : score.number()));
      } else {
        candidates.add(new Candidate(idIn(call, element), null));
      }
    }
    return candidates;
  }
}
