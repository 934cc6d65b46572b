package io.medley.server.routes;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Listing;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.Options;
import io.medley.solvers.Reranker;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.selection.CostCheck;
import io.medley.solvers.selection.RuleCheck;
import io.medley.solvers.selection.UnmatchedOptions;
import io.medley.topology.Conversions;
import io.medley.topology.SplitCatalogs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Selections that are made for one request and published nowhere. */
record SolveRoutes(Supplier<Backend> backend, RequestSolverPool pool) {
  static final int MOST_SIZE = 1_000;
  static final int MOST_SETS = 32;

  /**
   * Bounds the memory of a request: it limits size × items, and the features that a preview copies.
   */
  static final long MOST_CELLS = 50_000_000;

  void addTo(Router router) {
    router.compute("/api/select", this::select);
    router.compute(
        CatalogRoutes.CATALOG + "/preview", call -> backend.get().atOwner(call, this::preview));
  }

  private void select(Call call) throws IOException {
    RawJson.Fields body = call.body().fields();
    List<RawJson> items = body.take("items").elements(WriteRoutes.MOST_RECORDS);
    RawJson given = body.has("options") ? body.take("options") : body.rest();
    if (!given.path().isEmpty()) {
      body.requireNoMore();
    }
    Options options = options(given.path(), given.as(Feed.class), items.size());
    Selection selection =
        pool.run(
            () -> {
              Map<String, Item> byId = new HashMap<>();
              List<CatalogItem> listed = new ArrayList<>();
              Snapshot snapshot = catalog(items, byId, listed).snapshot();
              Key key = new Key("request", "select");
              return Refusal.checking(
                  given.path(),
                  () ->
                      solve(
                          key,
                          snapshot,
                          options,
                          () -> Reranker.select(listed, options, () -> Selector.of(snapshot)),
                          id -> Objects.requireNonNull(byId.get(id))));
            });
    call.json(RecordJson.toTree(selection));
  }

  /** Also puts each item into the map and the list. */
  private static Catalog catalog(
      List<RawJson> items, Map<String, Item> byId, List<CatalogItem> listed) {
    Catalog catalog = new Catalog();
    for (RawJson element : items) {
      RawJson.Fields fields = element.fields();
      RawJson name = fields.take("id");
      String id = name.id();
      Item item = fields.rest().as(Item.class);
      if (byId.put(id, item) != null) {
        throw Refusal.bad(name.path(), name.path() + " repeats " + Text.quoted(id));
      }
      Refusal.checking(
          element.path(),
          () -> {
            CatalogItem checked = Conversions.catalogItem(id, item);
            catalog.put(checked);
            listed.add(checked);
            return item;
          });
    }
    return catalog;
  }

  private void preview(Call call, Backend here) throws IOException {
    RawJson.Fields fields = call.body().fields();
    fields.left().remove("name");
    Feed feed = fields.rest().as(Feed.class);
    Options options = options("", feed, CatalogRoutes.existing(call, here).items());
    Feed topN =
        Feed.newBuilder()
            .setSize(feed.getSize())
            .setOnly(feed.getOnly())
            .setRequire(feed.getRequire())
            .setWithout(feed.getWithout())
            .setExclude(feed.getExclude())
            .setWhere(feed.getWhere())
            .setBoost(feed.getBoost())
            .setRankBy(feed.getRankBy())
            .setHalfLife(feed.getHalfLife())
            .setContext(feed.getContext())
            .setFields(feed.getFields())
            .setSimilarity(feed.getSimilarity())
            .setDecay(feed.getDecay())
            .setDiversity(0)
            .build();

    Key key = call.key("catalog", "preview");
    SplitCatalogs split = here.catalogs().split();
    boolean isSplit = split.plan(key.catalog()) != null;
    ShardWait.await(
        () -> split.hasOffersFor(key.catalog(), List.of(feed, topN)),
        "the catalogue's shards are still choosing their candidates");
    // An item can be deleted between the snapshot and the lookup of its title.
    Function<String, Item> items =
        id ->
            isSplit
                ? split.shown(new Key(key.catalog(), id))
                : Objects.requireNonNullElseGet(
                    here.catalogs().item(new Key(key.catalog(), id)),
                    () -> Records.withDefaults(Item.class));
    call.json(
        pool.run(
            () -> {
              Snapshot snapshot = snapshot(here, key.catalog(), feed);
              BiFunction<Feed, Options, Object> choose =
                  (tried, itsOptions) -> {
                    Snapshot offered = snapshot.offering(split.offeredFor(key.catalog(), tried));
                    Selector selector = Selector.of(offered).options(itsOptions).lenient();
                    return RecordJson.toTree(
                        solve(key, offered, itsOptions, selector::select, items));
                  };
              return Refusal.checking(
                  "",
                  () ->
                      Map.of(
                          "selection",
                          choose.apply(feed, options),
                          "topN",
                          choose.apply(topN, Conversions.options(topN))));
            }));
  }

  /**
   * The live snapshot, whose similarity sums the feeds have already computed. A catalogue caches
   * those for only a few similarities, so a decay that no feed uses is tried on a copy.
   */
  private static Snapshot snapshot(Backend here, String catalog, Feed feed) {
    Snapshot live = here.catalogs().snapshot(catalog);
    if (feed.getDecay() == Records.withDefaults(Feed.class).getDecay()
        || here
            .catalogs()
            .feeds(catalog, "", Listing.MOST_ENTRIES, Listing.MOST_BYTES)
            .values()
            .stream()
            .anyMatch(other -> other.getDecay() == feed.getDecay())) {
      return live;
    }
    if ((long) live.size() * live.dimension() > MOST_CELLS) {
      throw Refusal.tooLarge(
          "decay", "this catalogue is too large to preview with a decay that no feed uses");
    }
    Catalog copy = new Catalog(here.settings().audienceLimit());
    live.items().forEach(copy::put);
    return copy.snapshot().partOf(live.catalogSize());
  }

  private static Options options(String path, Feed feed, int items) {
    Options options = Refusal.checking(path, () -> Conversions.options(feed));
    requireAffordable(path, options, items);
    return options;
  }

  /** Refuses with 413 a selection from so many items that would take too much memory. */
  static void requireAffordable(String path, Options options, int items) {
    Integer sets = options.tuning().sets();
    long most = Math.min(MOST_SIZE, MOST_CELLS / Math.max(1, items));
    if (Math.min(options.size(), items) > most) {
      throw Refusal.tooLarge(
          Refusal.within(path, "size"),
          "size can be at most %s in a request on %s items; define a feed".formatted(most, items));
    } else if (sets != null && sets > MOST_SETS) {
      throw Refusal.tooLarge(
          Refusal.within(path, "sets"), "sets can be at most " + MOST_SETS + " in a request");
    }
  }

  private static Selection solve(
      Key key,
      Snapshot snapshot,
      Options options,
      Supplier<Solution> select,
      Function<String, Item> items) {
    long start = System.nanoTime();
    CostCheck.require(snapshot, options);
    RuleCheck.require(snapshot.overview(), options);
    Solution solution = select.get();
    double millis = (System.nanoTime() - start) / 1e6;
    Selection selection = Conversions.selection(key, options, solution, items);
    Conversions.warnFirst(selection, UnmatchedOptions.in(snapshot, options).warnings());
    selection.setSolveMillis(millis);
    selection.setTrigger(key.name());
    return selection;
  }
}
