package io.medley.topology;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/** What the users of one stream task work with: above all, the shelves of their one store. */
final class UserShard {
  static final String STORE = "users";

  final TopologySettings settings;
  final SolverPool pool;
  final Consumer<Duration> onSolved;
  final Outbox outbox;
  final Histories histories;

  /** {@code catalog/user}, for each user who has a history. */
  final Shelf names;

  /** The copies of catalogues: {@code catalog/item}, {@code catalog/feed} and each one's model. */
  final Shelf items;

  final Shelf feeds;
  final Shelf models;

  /** {@code catalog/feed/user}: the last set, and the mark that feedback has come since. */
  final Shelf published;

  final Shelf owed;

  /** The last version of a withdrawn set, under a hash of its key, so that it names no user. */
  private final Shelf withdrawn;

  UserShard(
      ProcessorContext<byte[], Output> context,
      TopologySettings settings,
      Wire wire,
      SolverPool pool,
      Consumer<Duration> onSolved) {
    this.settings = settings;
    this.pool = pool;
    this.onSolved = onSolved;
    Shelf all = new Shelf(context.getStateStore(STORE), "");
    histories = new Histories(all.in("history"), settings.historyLimit);
    names = all.in("user");
    items = all.in("item");
    feeds = all.in("feed");
    models = all.in("model");
    published = all.in("published");
    owed = all.in("owed");
    withdrawn = all.in("withdrawn");
    outbox = new Outbox(context, this::putPublication, wire, settings.maxRecordBytes);
  }

  Publication publication(Key key) {
    byte[] bytes = published.get(key.toString());
    if (bytes == null) {
      bytes = withdrawn.get(Interactions.pseudonym(key.toString()));
    }
    return bytes == null ? Publication.NONE : Publication.fromBytes(bytes);
  }

  private void putPublication(Key key, Publication publication) {
    if (publication.selection() == null) {
      published.put(key.toString(), null);
      withdrawn.put(Interactions.pseudonym(key.toString()), publication.toBytes());
    } else {
      published.put(key.toString(), publication.toBytes());
    }
  }
}
