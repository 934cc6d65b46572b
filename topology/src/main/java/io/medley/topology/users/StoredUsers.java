package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.shown.UserTimeline;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.ErasurePage.Erasure;
import io.medley.topology.plan.ErasurePage.Origin;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.shown.StoredTimelines;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one partition's store that say who its users are and what they did. Any thread may
 * read them, and so may an export, in its copy.
 */
@Internal
public record StoredUsers(PrefixedStore all) {
  /** A visitor who has become a member. */
  public record Merge(String from, String user, long timestamp) {}

  /** The entry that holds a visitor's {@link Merge}, among their {@link #merges}. */
  static final String INTO = "into";

  /** How the keys start that these methods read of a catalogue, but for its rules. */
  public List<String> prefixesOf(String catalog) {
    return Stream.concat(
            Stream.of(histories(), names(), merges(), erasureOrigins(), erasures(), drops()),
            StoredTimelines.partsOf(timelines()).stream())
        .map(part -> part.in(catalog).prefix())
        .toList();
  }

  /** Empty for an unknown user. */
  public History history(Key user) {
    return isDropped(user) ? History.EMPTY : Histories.read(histories(), user);
  }

  /** What the catalogue's feedback counts for, on the scale that its ratings were found to have. */
  public FeedbackRules feedbackRules(String catalog) {
    return rules().forPairs(catalog);
  }

  /** The member whom this user has become, or null. */
  public @Nullable String memberOf(Key visitor) {
    byte[] merge = ofUser(merges(), visitor).get(INTO);
    return merge == null || isDropped(visitor)
        ? null
        : MessageFormat.read(merge, Merge.class).user();
  }

  /** What the user has lately been shown, and their reactions since. */
  public UserTimeline timeline(Key user) {
    return isDropped(user) ? new UserTimeline() : StoredTimelines.read(timelines(), user);
  }

  /** Hands over each user who has a history or a timeline. */
  public void forEachUser(String catalog, Consumer<Key> reader) {
    names().in(catalog).forEach((name, unused) -> reader.accept(new Key(catalog, name)));
  }

  /** Hands over the merge of each visitor who is kept here. */
  public void forEachMerge(String catalog, Consumer<Merge> reader) {
    merges()
        .in(catalog)
        .forEach(
            (key, bytes) -> {
              Merge merge =
                  key.substring(key.indexOf('/') + 1).equals(INTO)
                      ? MessageFormat.read(bytes, Merge.class)
                      : null;
              if (merge != null && !isDropped(new Key(catalog, merge.from()))) {
                reader.accept(merge);
              }
            });
  }

  /** Where each of the catalogue's tables of erasures comes from. */
  public List<Origin> erasureOrigins(String catalog) {
    List<Origin> origins = new ArrayList<>();
    erasureOrigins()
        .in(catalog)
        .forEach((salt, bytes) -> origins.add(MessageFormat.read(bytes, Origin.class)));
    return origins;
  }

  /** By {@code catalog/salt}. */
  PrefixedStore erasureOrigins() {
    return all.in("erasure-origins");
  }

  /** Hands over the entries of one of those tables. */
  public void forEachErasure(String catalog, Origin origin, Consumer<Erasure> reader) {
    erasures()
        .in(catalog)
        .in(origin.salt())
        .forEach((user, entry) -> reader.accept(ErasureTables.read(user, entry)));
  }

  PrefixedStore histories() {
    return all.in("history");
  }

  /** {@code catalog/user}, for each user who has a history. {@link IdleUsers} adds a time. */
  PrefixedStore names() {
    return all.in("user");
  }

  PrefixedStore timelines() {
    return all.in("shown");
  }

  /** By {@code catalog/feed}: the personal feeds. */
  PrefixedStore feeds() {
    return all.in("feed");
  }

  /** By {@code catalog/feed/user}: the last set. */
  PrefixedStore published() {
    return all.in("published");
  }

  /** By {@code catalog/feed/user}: the mark that the set is out of date. */
  PrefixedStore owed() {
    return all.in("owed");
  }

  /** By {@code catalog/feed/item}: its {@link Repairs}. */
  PrefixedStore repairs() {
    return all.in("repairs");
  }

  KnownRules rules() {
    return new KnownRules(new StoredSettings(all.in("settings")), all.in("scale"));
  }

  /** By {@code catalog/pseudonym}: whom the user has become, and who has become them. */
  PrefixedStore merges() {
    return all.in("merges");
  }

  /** By {@code catalog/salt/hash}. */
  PrefixedStore erasures() {
    return all.in("erased");
  }

  /** For each catalogue that is being dropped: a mark, and the pseudonyms that have begun anew. */
  PrefixedStore drops() {
    return all.in("drops");
  }

  /** Whether what is stored of the user is from before a drop, and about to be deleted. */
  boolean isDropped(Key user) {
    PrefixedStore drop = drops().in(user.catalog());
    return drop.get(Drops.UNDER_WAY) != null
        && drop.get(Interactions.pseudonym(user.name())) == null;
  }

  /** One user's entries in a part whose keys start with {@code catalog/pseudonym/}. */
  static PrefixedStore ofUser(PrefixedStore part, Key user) {
    return part.in(user.catalog()).in(Interactions.pseudonym(user.name()));
  }
}
