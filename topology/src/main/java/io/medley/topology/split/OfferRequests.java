package io.medley.topology.split;

import io.medley.solvers.personal.Interactions;
import io.medley.topology.feeds.SharedFeeds;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Alarm;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the shards what the owner wants: offers for its feeds and previews, and news of members.
 */
final class OfferRequests {
  /** A preview's offers stay this long, since the page goes on to ask where its items lie. */
  private static final long PREVIEW_MILLIS = 30_000;

  private static final int MOST_PREVIEWS = 16;

  private record Definition(String token, byte[] feed) {
    static Definition of(byte[] feed) {
      return new Definition(tokenOf(feed), feed);
    }
  }

  private record Preview(Definition definition, long until) {}

  private final PartContext part;
  private final SharedSample sample;
  private final Map<String, Definition> feeds = new HashMap<>();
  private final Map<String, Preview> previews = new LinkedHashMap<>();
  private final Map<String, byte[]> toldFeeds = new HashMap<>();
  private final Map<String, Set<String>> toldMembers = new HashMap<>();

  private long updatedAt;

  OfferRequests(PartContext part) {
    this.part = part;
    sample = new SharedSample(part.shard().settings().audienceLimit());
  }

  /** Takes a feed in its stored form; null deletes it. */
  void define(String name, byte @Nullable [] feed) {
    feeds.compute(name, (unused, old) -> feed == null ? null : Definition.of(feed));
  }

  /** Wants offers for a feed that is only tried out, and returns its token. */
  String preview(byte[] feed) {
    Definition definition = Definition.of(feed);
    previews.remove(definition.token());
    previews.put(definition.token(), new Preview(definition, updatedAt + PREVIEW_MILLIS));
    if (previews.size() > MOST_PREVIEWS) {
      previews.remove(previews.keySet().iterator().next());
    }
    return definition.token();
  }

  /** Equal definitions have the same token, and share their offers. */
  static String tokenOf(byte[] feed) {
    return Interactions.pseudonym(HexFormat.of().formatHex(feed));
  }

  String tokenOf(String feed) {
    return Objects.requireNonNull(feeds.get(feed)).token();
  }

  /** The tokens of all that the shards have been asked for. */
  Set<String> tokens() {
    return toldFeeds.keySet();
  }

  boolean isMember(String id) {
    return toldMembers.values().stream().anyMatch(members -> members.contains(id));
  }

  /** Tells one shard everything. One beyond the plan's shards only has to say how it stands. */
  void brief(int shard, Plan plan) {
    part.toShard(shard, new ToShard.BriefBegins());
    if (shard < plan.shards() || !plan.layout().settled()) {
      toldMembers.forEach(
          (feed, ids) -> part.toShard(shard, new ToShard.Members(feed, List.copyOf(ids))));
    }
    if (shard < plan.shards()) {
      toldFeeds.forEach((token, feed) -> part.toShard(shard, new ToShard.OfferWanted(token, feed)));
      sample.sendAll(message -> part.toShard(shard, message));
    }
    part.toShard(shard, new ToShard.BriefEnds());
  }

  /** Tells the first so many shards of changes to the feeds and previews. */
  void updateFeeds(int shards, long now) {
    updatedAt = now;
    previews.values().removeIf(preview -> preview.until() < now);
    Map<String, byte[]> wanted = new HashMap<>();
    Stream.concat(feeds.values().stream(), previews.values().stream().map(Preview::definition))
        .forEach(one -> wanted.put(one.token(), one.feed()));
    for (String token : union(wanted.keySet(), toldFeeds.keySet())) {
      if (wanted.containsKey(token) != toldFeeds.containsKey(token)) {
        toldFeeds.compute(token, (unused, old) -> wanted.get(token));
        part.toShards(shards, new ToShard.OfferWanted(token, wanted.get(token)));
      }
    }
  }

  /** Tells them of changes to the sets. */
  void updateMembers(SharedFeeds sets, int shards) {
    Map<String, Set<String>> members = new HashMap<>();
    sets.forEachSet(members::put);
    for (String feed : union(members.keySet(), toldMembers.keySet())) {
      Set<String> ids = members.getOrDefault(feed, Set.of());
      if (!ids.equals(toldMembers.getOrDefault(feed, Set.of()))) {
        toldMembers.compute(feed, (unused, old) -> ids.isEmpty() ? null : Set.copyOf(ids));
        part.toShards(shards, new ToShard.Members(feed, List.copyOf(ids)));
      }
    }
  }

  /**
   * Keeps the shards' sample up to date if any of them has to choose; returns when to call again.
   */
  long updateSample(OfferedItems offered, ShardReports reports, Plan plan, long now) {
    // A sample from only some of the shards would make offers that are soon replaced.
    return !toldFeeds.isEmpty() && reports.needOffers(plan) && reports.gap(plan, List.of()) == null
        ? sample.advance(
            offered, reports.items(), message -> part.toShards(plan.shards(), message), now)
        : Alarm.NEVER;
  }

  private static List<String> union(Set<String> some, Set<String> others) {
    return Stream.concat(some.stream(), others.stream()).distinct().toList();
  }
}
