package io.medley.topology.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Users' histories, one entry for each user and item, so that an event costs one small write. The
 * keys are {@code catalog/pseudonym/item}. The histories last used are also held in memory.
 */
@Internal
public final class Histories {

  private record User(String catalog, String pseudonym) {
    static User of(Key key) {
      return new User(key.catalog(), Interactions.pseudonym(key.name()));
    }
  }

  private final PrefixedStore store;
  private final int limit;

  private final RecentHistories<User> cache = new RecentHistories<>();

  /** Takes the service's number of partitions, whose caches share the heap. */
  public Histories(PrefixedStore store, int limit, int partitions) {

    this.store = store;
    this.limit = limit;
    MemoryBudget.PROCESS.manage(cache, MemoryBudget.Use.HISTORIES, partitions);
  }

  /** A reaction as it travels between processors. */
  public static byte[] toBytes(Reaction reaction) {
    return ReactionFormat.writeWithItem(reaction);
  }

  public static Reaction fromBytes(byte[] bytes) {
    return ReactionFormat.readWithItem(bytes);
  }

  /** A whole history, as one instance passes it to another. */
  public static List<byte[]> pack(History history) {
    return history.items().stream()
        .flatMap(item -> Stream.of(item.item().getBytes(UTF_8), ReactionFormat.write(item)))
        .toList();
  }

  public static History unpack(List<byte[]> packed) {
    List<ItemHistory> items = new ArrayList<>();
    for (int place = 0; place < packed.size(); place += 2) {
      items.add(ReactionFormat.read(new String(packed.get(place), UTF_8), packed.get(place + 1)));
    }
    return History.ofItems(items, Integer.MAX_VALUE);
  }

  public History get(Key user) {
    return get(User.of(user));
  }

  public History get(String catalog, String pseudonym) {
    return get(new User(catalog, pseudonym));
  }

  /** The history straight from the store, for any thread. */
  public History read(Key user) {
    return read(store, user);
  }

  /** The history alone, from any store of histories. */
  public static History read(PrefixedStore store, Key user) {
    return read(store.in(user.catalog()).in(Interactions.pseudonym(user.name())));
  }

  /** Takes all of one item out of a history. */
  public History.Step takeOut(Key key, String item) {
    User user = User.of(key);
    History rest =
        History.ofItems(
            get(user).items().stream().filter(one -> !one.item().equals(item)).toList(),
            Integer.MAX_VALUE);
    of(user).put(item, null);
    cache.put(user, rest);
    return new History.Step(rest, List.of());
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
      cache.put(user, step.history());
    }
    return step;
  }

  public void erase(Key key) {
    User user = User.of(key);
    cache.remove(user);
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

  /** The catalogues that have a history. */
  public List<String> catalogs() {
    return store.parts();
  }

  private History get(User user) {
    History history = cache.get(user);
    if (history == null) {
      history = read(of(user));
      cache.put(user, history);
    }
    return history;
  }

  private static History read(PrefixedStore entries) {
    List<ItemHistory> stored = new ArrayList<>();
    entries.forEach((item, bytes) -> stored.add(ReactionFormat.read(item, bytes)));
    // Whole, so that if the limit has been lowered, the next event deletes what is over it.
    return History.ofItems(stored, Integer.MAX_VALUE);
  }

  private PrefixedStore of(User user) {
    return store.in(user.catalog()).in(user.pseudonym());
  }
}
