package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.publish.Outbox;
import io.medley.topology.publish.Publication;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.shown.StoredTimelines;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.SaltedTable;
import io.medley.topology.store.StoreWalk;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** What the users of one stream task work with: above all, the parts of their one store. */
@Internal
public final class UserContext {
  public static final String STORE = "users";

  final int number;
  final SharedByPartitions instance;
  public final TopologySettings settings;
  public final SolverPool pool;
  final Consumer<Duration> onSolved;
  final Outbox outbox;
  public final Histories histories;
  final StoredTimelines timelines;

  /** {@code catalog/user}, for each user who has a history. */
  final PrefixedStore names;

  /** {@code catalog/feed}: the personal feeds. */
  public final PrefixedStore feeds;

  /** Each catalogue's {@link ViewCursor}. */
  final PrefixedStore cursors;

  /** The plans of split catalogues. */
  final PrefixedStore plans;

  /** Whose pairs are still to be counted, by catalogue. */
  final PrefixedStore pairs;

  /** Passes over the copies of catalogues that earlier releases kept here, to delete them. */
  final List<StoreWalk> formerCopies;

  /** {@code catalog/user}: when an item that the user has met may return. */
  final PrefixedStore returns;

  /** The same by {@code catalog/time/user}. */
  final PrefixedStore returnTimes;

  /** By {@code catalog/feed}, the same for members that stop meeting a rule. */
  final PrefixedStore lapses;

  final PrefixedStore lapseTimes;

  final KnownRules rules;

  /** {@code catalog/feed/user}: the last set, and the mark that feedback has come since. */
  public final PrefixedStore published;

  public final PrefixedStore owed;

  /** By {@code catalog/feed}: its {@link SetIndex}, and its {@link Repairs}. */
  final PrefixedStore holders;

  final PrefixedStore repairs;

  /** The last version of each withdrawn set, by the pseudonym of its key. */
  final SaltedTable withdrawn;

  final ErasureTables erasureTables;
  final Erasures erasures;
  final RefusedFeedback refused;
  final RefusedFeedback refusedImpressions;

  final StoredUsers stored;

  /** The parts beside the histories whose keys start with {@code catalog/pseudonym/}. */
  final List<PrefixedStore> notesOnUsers;

  public UserContext(
      ProcessorContext<byte[], RoutedValue> context,
      TopologySettings settings,
      RecordCodecs codecs,
      SolverPool pool,
      SharedByPartitions instance,
      Consumer<Duration> onSolved) {
    this.instance = instance;
    number = context.taskId().partition();
    this.settings = settings;
    this.pool = pool;
    this.onSolved = onSolved;
    PrefixedStore all = new PrefixedStore(context.getStateStore(STORE), "");
    stored = new StoredUsers(all);
    timelines = new StoredTimelines(stored.timelines(), settings.partitions(), this::toOwner);
    histories = new Histories(stored.histories(), settings.historyLimit(), settings.partitions());
    names = stored.names();

    feeds = stored.feeds();
    rules = stored.rules();
    cursors = all.in("cursor");
    plans = all.in("plan");
    pairs = all.in("pairs");
    formerCopies =
        Stream.of("item", "model", "neighbours", "clock", "loading")
            .map(part -> new StoreWalk(all.in(part)))
            .toList();
    returns = all.in("returns");
    returnTimes = all.in("return-times");
    lapses = all.in("lapses");
    lapseTimes = all.in("lapse-times");
    published = stored.published();
    owed = stored.owed();
    holders = all.in("holders");
    repairs = stored.repairs();
    withdrawn = new SaltedTable(all.in("versions"), all.in("withdrawn"));
    erasureTables = new ErasureTables(stored, settings.partitions(), number);
    PrefixedStore traces = all.in("traces");
    PrefixedStore refusals = all.in("refused");
    PrefixedStore impressionRefusals = all.in("refused-impressions");
    notesOnUsers = List.of(stored.merges(), traces, refusals, impressionRefusals);
    erasures = new Erasures(erasureTables, traces, histories);
    outbox =
        new Outbox(
            context, this::putPublication, all.in("outbox"), codecs, settings.maxRecordBytes());
    refused = new RefusedFeedback(refusals, outbox, settings.topics().feedback());
    refusedImpressions =
        new RefusedFeedback(impressionRefusals, outbox, settings.topics().impressions());
  }

  Publication publication(Key key) {
    byte[] bytes = storedPublication(key);
    return bytes == null ? Publication.NONE : Publication.fromBytes(bytes);
  }

  private void toOwner(String catalog, ToOwner message) {
    outbox.toOwner(catalog, message);
  }

  private byte @Nullable [] storedPublication(Key key) {
    byte[] bytes = published.get(key.toString());
    return bytes != null ? bytes : withdrawn.get(Interactions.pseudonym(key.toString()));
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
