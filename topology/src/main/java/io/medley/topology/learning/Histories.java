package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.algorithm.Cancellation;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.ItemHistory;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Users' histories, one entry for each user and item, so that an event costs one small write. The
 * keys are {@code catalog/pseudonym/item}. The histories last used are also held in memory.
 */
@Internal
public final class Histories {
  private static final int CACHED_REACTIONS = 150_000;

  private final PrefixedStore store;
  private final int limit;
  private final Map<Key, History> cache = new LinkedHashMap<>(16, 0.75f, true);
  private long cached;

  public Histories(PrefixedStore store, int limit) {
    this.store = store;
    this.limit = limit;
  }

  /** A reaction as it travels between processors. */
  public static byte[] toBytes(Reaction reaction) {
    return ReactionFormat.writeWithItem(reaction);
  }

  public static Reaction fromBytes(byte[] bytes) {
    return ReactionFormat.readWithItem(bytes);
  }

  public History get(Key user) {
    History history = cache.get(user);
    if (history == null) {
      List<ItemHistory> stored = new ArrayList<>();
      of(user).forEach((item, bytes) -> stored.add(ReactionFormat.read(item, bytes)));
      // Whole, so that if the limit has been lowered, the next event deletes what is over it.
      history = History.ofItems(stored, Integer.MAX_VALUE);
      remember(user, history);
    }
    return history;
  }

  /** Takes in a reaction, and says whether that changed the history. */
  public boolean add(Key user, Reaction reaction) {
    History.Step step = get(user).with(reaction, limit);
    if (step == null) {
      return false;
    }
    PrefixedStore own = of(user);
    ItemHistory changed = step.history().item(reaction.item());
    own.put(reaction.item(), changed == null ? null : ReactionFormat.write(changed));
    step.forgotten().forEach(old -> own.put(old.item(), null));
    remember(user, step.history());
    return true;
  }

  /** Deletes a history, and returns how long it was. */
  public int erase(Key user) {
    remember(user, History.EMPTY);
    return of(user).clear();
  }

  public boolean anyIn(String catalog) {
    return store.in(catalog).scan((key, bytes) -> false);
  }

  /** The learner's input, straight from the store. The only method for other threads. */
  Interactions interactions(String catalog) {
    Interactions all = new Interactions();
    int slash = Interactions.PSEUDONYM_LENGTH;
    store
        .in(catalog)
        .scan(
            (key, bytes) -> {
              Cancellation.check();
              return all.addItem(
                  key.substring(0, slash), ReactionFormat.read(key.substring(slash + 1), bytes));
            });
    return all;
  }

  private PrefixedStore of(Key user) {
    return store.in(user.catalog()).in(Interactions.pseudonym(user.name()));
  }

  private void remember(Key user, History history) {
    History old = cache.put(user, history);
    cached += weight(history) - (old == null ? 0 : weight(old));
    for (Iterator<History> eldest = cache.values().iterator(); cached > CACHED_REACTIONS; ) {
      cached -= weight(eldest.next());
      eldest.remove();
    }
  }

  private static int weight(History history) {
    return 2 + history.reactionCount();
  }
}
