package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Listing;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.topology.Catalogs;
import io.medley.topology.ItemPage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.state.HostInfo;

/** Reads of catalogues, items and feeds, which the instance that holds the catalogue answers. */
record CatalogRoutes(Supplier<Backend> backend) {
  static final String CATALOG = "/api/catalogs/{catalog}";
  static final String ITEMS = CATALOG + "/items";
  static final String ITEM = ITEMS + "/<id>";
  static final String FEED = CATALOG + "/feeds/{feed}";

  void addTo(Router router) {
    router.get("/api/catalogs", this::list, Listing.PARAMETERS);
    router.get(CATALOG, owned(CatalogRoutes::describe));
    router.get(ITEMS, held(CatalogRoutes::items), Listing.PARAMETERS);
    router.get(
        ITEM,
        held((call, here) -> call.json(json("id", call.http.pathParam("id"), item(call, here)))));
    router.get(
        CATALOG + "/thumbnails/<id>",
        owned((call, here) -> Thumbnail.send(call, item(call, here).getThumbnail())));
    router.get(CATALOG + "/feeds", owned(CatalogRoutes::feeds), Listing.PARAMETERS);
    router.get(
        CATALOG + "/progress",
        owned((call, here) -> call.json(here.catalogs().progress(call.catalog()))));
    router.get(FEED, owned(CatalogRoutes::feed));
  }

  /** The catalogue's size; refuses with 404 if there is no such catalogue. */
  static Catalogs.Size existing(Call call, Backend here) {
    ShardWait.await(
        () -> here.catalogs().split().hasHeardFromAll(call.catalog()),
        "some of the catalogue's shards are being restored");
    if (!here.catalogs().exists(call.catalog())) {
      throw noSuchCatalog(call);
    }
    return here.catalogs().size(call.catalog());
  }

  static Refusal noSuchCatalog(Call call) {
    return Refusal.notFound("catalog", "there is no catalogue " + Text.quoted(call.catalog()));
  }

  static Refusal noSuchFeed(Key key) {
    return Refusal.notFound("feed", "there is no feed " + Text.quoted(key.toString()));
  }

  private Router.Action owned(Backend.Owned action) {
    return call -> backend.get().atOwner(call, action);
  }

  private Router.Action held(Backend.Owned action) {
    return call -> backend.get().atOwnerOrPart(call, action);
  }

  private void list(Call call) throws IOException {
    Backend here = backend.get();
    Listing listing = new Listing(call, "catalogs");
    NavigableMap<String, Object> all = new TreeMap<>();
    String target =
        "/api/catalogs?limit=" + listing.limit + "&after=" + Peers.escape(listing.after);
    boolean more = false;
    // Just after a restart on another port, Streams may name this instance's old address as a peer.
    boolean ownsAll = here.catalogs().shards().size() == here.settings().partitions();
    for (HostInfo peer : ownsAll ? List.<HostInfo>of() : here.peers().others()) {
      if (!Peers.isForwarded(call)) {
        JsonNode theirs = here.peers().ask(call, peer, target);
        theirs.path("catalogs").forEach(size -> all.put(size.path("name").asText(), size));
        more |= theirs.hasNonNull("next");
      }
    }
    here.catalogs().sizes().forEach(size -> all.put(size.name(), size));
    all.tailMap(listing.after, false).forEach((name, size) -> listing.add(name, Call.bytes(size)));
    if (more) {
      listing.markMoreFollows();
    }
    listing.send();
  }

  private static void describe(Call call, Backend here) throws IOException {
    JsonNode catalog = described(call, here);
    // The tag is of the settings alone, so it is no ground for a 304.
    call.http.header("ETag", Call.etagOf(Call.bytes(catalog.path("settings"))));
    call.json(catalog);
  }

  /** The catalogue's size, embedding and settings. */
  static JsonNode described(Call call, Backend here) {
    ObjectNode catalog = Call.JSON.valueToTree(existing(call, here));
    return catalog.set("settings", RecordJson.toTree(here.catalogs().settings(call.catalog())));
  }

  private static Item item(Call call, Backend here) throws IOException {
    Key key = call.named("id");
    Item item = new ItemLookup(call, here).item(key);
    if (item == null) {
      throw Refusal.notFound("id", "there is no item " + Text.quoted(key.toString()));
    }
    return item;
  }

  private static void feed(Call call, Backend here) throws IOException {
    Key key = call.feed();
    Feed feed = here.catalogs().feed(key);
    if (feed == null) {
      throw noSuchFeed(key);
    }
    call.sendWithEtag(
        DefinitionRoutes.etagOf(feed), Call.JSON_TYPE, Call.bytes(json("name", key.name(), feed)));
  }

  private static void items(Call call, Backend here) throws IOException {
    Listing listing = new Listing(call, "items");
    ItemPage page = new ItemLookup(call, here).page(listing.after, listing.limit);
    send(listing, "id", page.items(), page.hasMore());
  }

  private static void feeds(Call call, Backend here) throws IOException {
    Listing listing = new Listing(call, "feeds");
    Map<String, Feed> feeds =
        here.catalogs().feeds(call.catalog(), listing.after, listing.limit, Listing.MOST_BYTES);
    String last = feeds.keySet().stream().reduce(listing.after, (earlier, later) -> later);
    send(listing, "name", feeds, !here.catalogs().feeds(call.catalog(), last, 1, 1).isEmpty());
  }

  private static void send(
      Listing listing,
      String field,
      Map<String, ? extends SpecificRecord> records,
      boolean moreFollow)
      throws IOException {
    records.forEach((name, record) -> listing.add(name, Call.bytes(json(field, name, record))));
    if (moreFollow) {
      listing.markMoreFollows();
    }
    listing.send();
  }

  private static ObjectNode json(String field, String name, SpecificRecord record) {
    return Call.JSON.createObjectNode().put(field, name).setAll(RecordJson.toTree(record));
  }
}
