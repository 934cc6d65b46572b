package io.medley.server.routes;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.server.published.Published;
import io.medley.server.published.SelectionKey;
import io.medley.server.published.SelectionStore;
import io.medley.server.transport.Call;
import io.medley.server.transport.Listing;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import java.io.IOException;
import java.util.function.Supplier;

/** Reads of what has been published, which every instance answers from its own copy. */
record SelectionRoutes(Supplier<Backend> backend, RecommendRoutes requests) {
  private static final String SELECTION = "/api/selections/{catalog}/{feed}";

  /** A user who has a set of their own. */
  record User(String user, long version, long at) {}

  void addTo(Router router) {
    router.get(SELECTION, this::selection, "user");
    router.get("/api/selections", this::list, "catalog", "after", "limit");
    router.get(SELECTION + "/history", this::history, Listing.PARAMETERS);
    router.get(SELECTION + "/users", this::users, Listing.PARAMETERS);
    router.get("/api/dead-letters", this::deadLetters, Listing.PARAMETERS);
  }

  private void selection(Call call) throws IOException {
    Key feed = call.feed();
    SelectionKey key = new SelectionKey(feed.catalog(), feed.name(), call.query("user"));
    Published own = key.user() == null ? null : StoredSetCheck.current(backend.get(), key);
    Published set = own == null ? shared(key.shared()) : own;
    if (key.user() != null && set.experiment()) {
      // The shared set is of no variant.
      requests.answerFromFeed(call, feed.name(), key.user());
    } else {
      call.sendWithEtag(set.etag(), Call.JSON_TYPE, set.json());
    }
  }

  private void list(Call call) throws IOException {
    Listing listing = new Listing(call, "selections");
    String catalog = call.querySegment("catalog");
    store()
        .shared(
            catalog == null ? "" : catalog + "/",
            listing.after,
            (key, set) -> listing.add(key, set.json()));
    listing.send();
  }

  private void history(Call call) throws IOException {
    Listing listing = new Listing(call, "versions");
    long after = call.number("after", 0, 0, Long.MAX_VALUE);
    store().history(feed(call), after, (version, step) -> listing.add(version.toString(), step));
    listing.send();
  }

  private void users(Call call) throws IOException {
    Listing listing = new Listing(call, "users");
    store()
        .personal(
            feed(call),
            listing.after,
            (user, set) -> listing.add(user, Call.bytes(new User(user, set.version(), set.at()))));
    listing.send();
  }

  private void deadLetters(Call call) throws IOException {
    Listing listing = new Listing(call, "deadLetters");
    var all = backend.get().published().deadLetters();
    (listing.after.isEmpty() ? all : all.tailMap(listing.after, false))
        .forEach((id, letter) -> listing.add(id, Call.bytes(letter)));
    listing.send();
  }

  /** The key of the feed in the path, which must have a set. */
  private SelectionKey feed(Call call) {
    SelectionKey key = new SelectionKey(call.catalog(), call.feed().name(), null);
    shared(key);
    return key;
  }

  private Published shared(SelectionKey key) {
    Published set = store().get(key);
    if (set == null) {
      throw Refusal.notFound(
          "feed",
          "the feed "
              + Text.quoted(key.toString())
              + " has no selection; a new feed has its first one moments after it is defined");
    }
    return set;
  }

  private SelectionStore store() {
    return backend.get().published().store();
  }
}
