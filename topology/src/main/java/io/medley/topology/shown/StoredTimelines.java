package io.medley.topology.shown;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.ListChange;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.solvers.personal.shown.UserTimeline;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link UserTimeline}s of one partition's users, with one entry for each list and each
 * reaction, so that an event costs one small write. Those last used are also in memory.
 */
@Internal
public final class StoredTimelines implements MemoryBudget.Resizable {
  private static final String HEADS = "users";
  private static final String ENTRIES = "entries";
  private static final String LIST = "list/";
  private static final String RESPONSE = "response/";
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
  private static final int USERS_AT_ONCE = 200;
  private static final int BYTES_OF_AN_ID = 100;
  private static final int BYTES_OF_A_USER = 600;

  /** These take a part of what the histories may. */
  private static final int PARTS_OF_THE_BUDGET = 4;

  /** A user who has a timeline, and about when they were last shown something. */
  record Head(String user, long heardAt) {}

  record StoredResponse(byte[] reaction, @Nullable String selection, boolean click) {}

  private final PrefixedStore store;

  /** By {@code catalog/pseudonym}. */
  private final PrefixedStore heads;

  /** By {@code catalog/pseudonym/kind/key}. */
  private final PrefixedStore entries;

  private final BiConsumer<String, ToOwner> toOwner;
  private final Cache<Key, UserTimeline> cache =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(0)
          .<Key, UserTimeline>weigher(
              (user, timeline) -> BYTES_OF_A_USER + BYTES_OF_AN_ID * timeline.size())
          .build();

  /** The catalogues that may have a timeline. Feedback on the others costs nothing here. */
  private final Set<String> catalogs = ConcurrentHashMap.newKeySet();

  private StoreWalk sweep;
  private long nextSweep;

  /** The consumer sends a message to the owner of the catalogue with a name. */
  public StoredTimelines(PrefixedStore store, int partitions, BiConsumer<String, ToOwner> toOwner) {
    this.store = store;
    heads = store.in(HEADS);
    entries = store.in(ENTRIES);
    this.toOwner = toOwner;
    catalogs.addAll(heads.parts());
    sweep = new StoreWalk(heads);
    MemoryBudget.PROCESS.manage(this, MemoryBudget.Use.HISTORIES, PARTS_OF_THE_BUDGET * partitions);
  }

  @Override
  public void resize(long bytes) {
    cache.policy().eviction().orElseThrow().setMaximum(bytes);
  }

  /**
   * Takes in a list, and returns whether it is news.
   *
   * @param history the user's reactions so far
   */
  public boolean add(Key user, ShownList list, Supplier<List<Response>> history, long now) {
    Writer writer = new Writer(user);
    UserTimeline timeline = timelineOf(user);
    boolean news = timeline.add(list, history, writer);
    cache.put(user, timeline);
    writer.heardFrom(now);
    return news;
  }

  /** Takes in a reaction. One without a selection can wait in the history for a first list. */
  public void add(Key user, boolean namesASelection, Supplier<Response> response, long now) {
    boolean known = has(user);
    if (known || namesASelection) {
      Writer writer = new Writer(user);
      UserTimeline timeline = timelineOf(user);
      timeline.add(response.get(), writer);
      cache.put(user, timeline);
      if (!known) {
        writer.heardFrom(now);
      }
    }
  }

  /** Removes the user, and all that they added to any rate or outcome. */
  public void erase(Key user) {
    remove(user, true);
  }

  /**
   * Removes the user and what they added to the rates. The outcomes keep what they did, unnamed.
   */
  public void forget(Key user) {
    remove(user, false);
  }

  /** What the user has been shown. It is for the stream thread. */
  public Exposure exposure(Key user) {
    return (has(user) ? timelineOf(user) : new UserTimeline()).exposure(user.name());
  }

  /** Forgets some users who have long been shown nothing, and returns when to be called again. */
  public long expire(Consumer<Key> forgotten, long now) {
    if (catalogs.isEmpty()) {
      return Alarm.NEVER;
    } else if (now < nextSweep) {
      return nextSweep;
    }
    boolean more =
        sweep.step(
            USERS_AT_ONCE,
            (key, bytes) -> {
              Head head = MessageFormat.read(bytes, Head.class);
              if (head.heardAt() + DAY_MILLIS < now - UserTimeline.KEPT.toMillis()) {
                Key user = new Key(Key.parse(key).catalog(), head.user());
                forget(user);
                forgotten.accept(user);
              }
            });
    if (more) {
      return now + Alarm.TICK_MILLIS;
    }
    sweep = new StoreWalk(heads);
    nextSweep = now + DAY_MILLIS / 4;
    return nextSweep;
  }

  private void remove(Key user, boolean erased) {
    if (has(user)) {
      Writer writer = new Writer(user);
      timelineOf(user).clear(writer);
      cache.invalidate(user);
      heads.in(user.catalog()).put(writer.pseudonym, null);
      toOwner.accept(user.catalog(), new ToOwner.ViewerLeft(writer.pseudonym, erased));
    }
  }

  private boolean has(Key user) {
    return catalogs.contains(user.catalog())
        && heads.in(user.catalog()).get(Interactions.pseudonym(user.name())) != null;
  }

  private UserTimeline timelineOf(Key user) {
    return cache.get(user, this::read);
  }

  private UserTimeline read(Key user) {
    return catalogs.contains(user.catalog()) ? read(store, user) : new UserTimeline();
  }

  /** The parts of such a store, whose keys all start with a catalogue's name. */
  public static List<PrefixedStore> partsOf(PrefixedStore store) {
    return List.of(store.in(HEADS), store.in(ENTRIES));
  }

  /** The user's timeline in such a store, or in a copy of one. */
  public static UserTimeline read(PrefixedStore store, Key user) {
    UserTimeline timeline = new UserTimeline();
    if (store.in(HEADS).in(user.catalog()).get(Interactions.pseudonym(user.name())) != null) {
      store
          .in(ENTRIES)
          .in(user.catalog())
          .in(Interactions.pseudonym(user.name()))
          .forEach(
              (key, bytes) -> {
                if (key.startsWith(LIST)) {
                  timeline.restore(MessageFormat.read(bytes, ShownList.class));
                } else {
                  StoredResponse stored = MessageFormat.read(bytes, StoredResponse.class);
                  timeline.restore(
                      new Response(
                          Histories.fromBytes(stored.reaction()),
                          stored.selection(),
                          stored.click()));
                }
              });
    }
    return timeline;
  }

  /** Stores what changes in one user's timeline, and tells the owner in the same transaction. */
  private final class Writer implements UserTimeline.Listener {
    final Key user;
    final String pseudonym;
    final PrefixedStore own;

    Writer(Key user) {
      this.user = user;
      pseudonym = Interactions.pseudonym(user.name());
      own = entries.in(user.catalog()).in(pseudonym);
    }

    void heardFrom(long now) {
      PrefixedStore ofCatalog = heads.in(user.catalog());
      byte[] head = ofCatalog.get(pseudonym);
      if (head == null || MessageFormat.read(head, Head.class).heardAt() + DAY_MILLIS < now) {
        catalogs.add(user.catalog());
        ofCatalog.put(pseudonym, MessageFormat.write(new Head(user.name(), now)));
      }
    }

    @Override
    public void counted(ListChange change) {
      toOwner.accept(user.catalog(), new ToOwner.Shown(pseudonym, change));
    }

    @Override
    public void kept(ShownList list, boolean present) {
      own.put(LIST + list.key(), present ? MessageFormat.write(list) : null);
    }

    @Override
    public void kept(Response response, boolean present) {
      own.put(
          RESPONSE + response.key(),
          present
              ? MessageFormat.write(
                  new StoredResponse(
                      Histories.toBytes(response.reaction()),
                      response.selection(),
                      response.click()))
              : null);
    }
  }
}
