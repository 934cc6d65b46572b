package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Deletes the users of dropped catalogues from one partition, a page at a time. The name may be
 * used again meanwhile: a user who is heard from is cleared at once, and the pages then pass them
 * over.
 */
final class Drops {
  /** The mark that a catalogue is being dropped. No pseudonym is spelt like it. */
  static final String UNDER_WAY = "under-way";

  private static final int USERS_IN_A_STEP = 10;
  private static final int REACTIONS_AT_ONCE = 2_000;

  private final UserContext partition;
  private final Consumer<Key> remove;

  /**
   * By catalogue, the passes that are left. Each takes a step, and says whether more may follow.
   */
  private final Map<String, List<BooleanSupplier>> passes = new HashMap<>();

  private int removedReactions;

  /** Takes up the drops that were under way. */
  Drops(UserContext partition, Consumer<Key> remove) {
    this.partition = partition;
    this.remove = remove;
    partition.stored.drops().parts().forEach(this::plan);
  }

  void begin(String catalog) {
    marksOf(catalog).clear();
    marksOf(catalog).mark(UNDER_WAY, true);
    partition.erasureTables.forget(catalog);
    plan(catalog);
  }

  /** Call it before anything is stored about a user. */
  void clearFirst(Key user) {
    if (passes.containsKey(user.catalog()) && partition.stored.isDropped(user)) {
      remove.accept(user);
      partition.notesOnUsers.forEach(part -> StoredUsers.ofUser(part, user).clear());
      marksOf(user.catalog()).mark(Interactions.pseudonym(user.name()), true);
    }
  }

  /** Returns whether more is left. */
  boolean deleteSome() {
    for (String catalog : List.copyOf(passes.keySet())) {
      if (passes.getOrDefault(catalog, List.of()).stream()
          .noneMatch(BooleanSupplier::getAsBoolean)) {
        marksOf(catalog).clear();
        passes.remove(catalog);
      }
    }
    return !passes.isEmpty();
  }

  private void plan(String catalog) {
    List<BooleanSupplier> all = new ArrayList<>();
    StoreWalk names = new StoreWalk(partition.names.in(catalog));
    all.add(() -> removeSomeUsers(catalog, names));
    partition.notesOnUsers.forEach(part -> all.add(deleting(part.in(catalog), marksOf(catalog))));
    all.add(
        deleting(
            partition.stored.erasures().in(catalog),
            partition.stored.erasureOrigins().in(catalog)));
    passes.put(catalog, all);
  }

  private boolean removeSomeUsers(String catalog, StoreWalk names) {
    removedReactions = 0;
    while (removedReactions < REACTIONS_AT_ONCE && !names.isDone()) {
      names.step(USERS_IN_A_STEP, (name, unused) -> removeIfDropped(new Key(catalog, name)));
    }
    return !names.isDone();
  }

  private void removeIfDropped(Key user) {
    removedReactions++;
    if (partition.stored.isDropped(user)) {
      removedReactions += partition.histories.get(user).items().size();
      remove.accept(user);
    }
  }

  /** A pass that deletes the entries whose keys do not start with one of the keys that are kept. */
  private static BooleanSupplier deleting(PrefixedStore part, PrefixedStore kept) {
    StoreWalk walk = new StoreWalk(part);
    return () ->
        walk.step(
            (key, unused) -> {
              if (kept.get(key.substring(0, key.indexOf('/'))) == null) {
                part.put(key, null);
              }
            });
  }

  private PrefixedStore marksOf(String catalog) {
    return partition.stored.drops().in(catalog);
  }
}
