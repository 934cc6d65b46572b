package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Users' histories, one entry for each user and item, so that an event costs one small write. The
 * keys are {@code catalog/pseudonym/item}. The histories last used are also held in memory.
 */
@Internal
public final class Histories {
  private static final int FEWEST_CACHED_REACTIONS = 150_000;
  private static final int BYTES_OF_A_REACTION = 160;

  /** The caches of all partitions together may take this share of the heap. */
  private static final double SHARE_OF_HEAP = 0.25;

  /** A partition has one cache on its shard, and one for its users. */
  private static final int CACHES_OF_A_PARTITION = 2;

  private record User(String catalog, String pseudonym) {
    static User of(Key key) {
      return new User(key.catalog(), Interactions.pseudonym(key.name()));
    }
  }

  private final PrefixedStore store;
  private final int limit;
  private final Map<User, History> cache = new LinkedHashMap<>(16, 0.75f, true);
  private final long mostCached;
  private long cached;

  /** Takes the service's number of partitions, whose caches share the heap. */
  public Histories(PrefixedStore store, int limit, int partitions) {
    this.store = store;
    this.limit = limit;
    double bytes =
        SHARE_OF_HEAP * Runtime.getRuntime().maxMemory() / (CACHES_OF_A_PARTITION * partitions);
    mostCached = Math.max(FEWEST_CACHED_REACTIONS, (long) (bytes / BYTES_OF_A_REACTION));
  }

  /** A reaction as it travels between processors. */
  public static byte[] toBytes(Reaction reaction) {
    return ReactionFormat.writeWithItem(reaction);
  }

  public static Reaction fromBytes(byte[] bytes) {
    return ReactionFormat.readWithItem(bytes);
  }

  public History get(Key user) {
    return get(User.of(user));
  }

  History get(String catalog, String pseudonym) {
    return get(new User(catalog, pseudonym));
  }

  /** The history straight from the store, for any thread. */
  public History read(Key user) {
    return read(User.of(user));
  }

  /** Takes in a reaction; null if that changes nothing. */
  public History.@Nullable Step add(Key key, Reaction reaction, FeedbackRules rules) {
    User user = User.of(key);
    History.Step step = get(user).withDated(reaction, limit, rules);
    if (step != null) {
      PrefixedStore own = of(user);
      ItemHistory changed = step.history().item(reaction.item());
      own.put(reaction.item(), changed == null ? null : ReactionFormat.write(changed));
      step.forgotten().forEach(old -> own.put(old.item(), null));
      remember(user, step.history());
    }
    return step;
  }

  public void erase(Key key) {
    User user = User.of(key);
    remember(user, History.EMPTY);
    of(user).clear();
  }

  /** Whether any user of the catalogue has a history. */
  public boolean anyIn(String catalog) {
    return pseudonymAfter(catalog, "") != null;
  }

  /** The next user who has a history, or null. The empty pseudonym stands for the start. */
  @Nullable String pseudonymAfter(String catalog, String pseudonym) {
    return store.in(catalog).partAfter(pseudonym);
  }

  /** One catalogue's entries, by {@code pseudonym/item}. */
  public PrefixedStore entriesOf(String catalog) {
    return store.in(catalog);
  }

  /** One catalogue's feedback, straight from the store. */
  public LearningInput inputOf(String catalog) {
    return new LearningInput() {
      @Override
      public boolean mayHaveAny() {
        return anyIn(catalog);
      }

      @Override
      public Reactions fetch() {
        return entriesOf(catalog)::scan;
      }
    };
  }

  private History get(User user) {
    History history = cache.get(user);
    if (history == null) {
      history = read(user);
      remember(user, history);
    }
    return history;
  }

  private History read(User user) {
    List<ItemHistory> stored = new ArrayList<>();
    of(user).forEach((item, bytes) -> stored.add(ReactionFormat.read(item, bytes)));
    // Whole, so that if the limit has been lowered, the next event deletes what is over it.
    return History.ofItems(stored, Integer.MAX_VALUE);
  }

  private PrefixedStore of(User user) {
    return store.in(user.catalog()).in(user.pseudonym());
  }

  private void remember(User user, History history) {
    History old = cache.put(user, history);
    cached += weight(history) - (old == null ? 0 : weight(old));
    for (Iterator<History> eldest = cache.values().iterator(); cached > mostCached; ) {
      cached -= weight(eldest.next());
      eldest.remove();
    }
  }

  private static int weight(History history) {
    return 2 + history.reactionCount();
  }
}
