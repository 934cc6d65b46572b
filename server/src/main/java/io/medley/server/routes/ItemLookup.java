package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Listing;
import io.medley.server.transport.Peers;
import io.medley.topology.ItemPage;
import io.medley.topology.SplitCatalogs;
import io.medley.topology.plan.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds items for one call. The catalogue's owner asks the shards that hold them, here or on other
 * instances; a call that it has passed on reads only the shard that it names.
 */
record ItemLookup(Call call, Backend here) {
  static final String MOVING = "the catalogue's items are moving between shards";

  @Nullable Item item(Key key) throws IOException {
    Integer asked = Peers.partOf(call);
    if (asked != null) {
      return split().itemOn(asked, key);
    }
    for (ShardWait patience = new ShardWait(); ; patience.pause(MOVING)) {
      Plan plan = split().plan(key.catalog());
      boolean settled = plan == null || split().isSettled(key.catalog());
      // An item that is not on its shard yet may be on its way there, or be about to be deleted.
      Item item = itemOn(plan == null ? 0 : plan.shardOf(key.name()), key);
      if (item != null || (settled && hasLayoutOf(plan))) {
        return item;
      }
    }
  }

  ItemPage page(String after, int limit) throws IOException {
    Integer asked = Peers.partOf(call);
    if (asked != null) {
      return split().itemsOn(asked, call.catalog(), after, limit, Listing.MOST_BYTES);
    }
    for (ShardWait patience = new ShardWait(); ; patience.pause(MOVING)) {
      Plan plan = split().plan(call.catalog());
      if (split().isSettled(call.catalog())) {
        List<ItemPage> pages = new ArrayList<>();
        for (int shard = 0; shard < (plan == null ? 1 : plan.shards()); shard++) {
          pages.add(pageOn(shard, after, limit));
        }
        if (hasLayoutOf(plan)) {
          return ItemPage.merge(pages, limit);
        }
      }
    }
  }

  /** Whether no move has begun since this plan. */
  private boolean hasLayoutOf(@Nullable Plan plan) {
    Plan now = split().plan(call.catalog());
    return now == null || (plan != null && now.layout().equals(plan.layout()));
  }

  private @Nullable Item itemOn(int shard, Key key) throws IOException {
    if (split().runsHere(key.catalog(), shard)) {
      return split().itemOn(shard, key);
    }
    JsonNode found =
        here.peers().askShard(call, split(), shard, itemsPath() + "/" + Peers.escape(key.name()));
    return found == null ? null : withoutId(found);
  }

  private ItemPage pageOn(int shard, String after, int limit) throws IOException {
    if (split().runsHere(call.catalog(), shard)) {
      return split().itemsOn(shard, call.catalog(), after, limit, Listing.MOST_BYTES);
    }
    String target = itemsPath() + "?limit=" + limit + "&after=" + Peers.escape(after);
    JsonNode page = Objects.requireNonNull(here.peers().askShard(call, split(), shard, target));
    Map<String, Item> items = new LinkedHashMap<>();
    page.path("items").forEach(item -> items.put(item.path("id").asText(), withoutId(item)));
    return new ItemPage(items, page.hasNonNull("next"));
  }

  private static Item withoutId(JsonNode item) {
    return RecordJson.read(Call.bytes(((ObjectNode) item).without("id")), Item.class);
  }

  private String itemsPath() {
    return Peers.pathOf(call.catalog()) + "/items";
  }

  private SplitCatalogs split() {
    return here.catalogs().split();
  }
}
