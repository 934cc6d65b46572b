package io.medley.topology.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.solvers.personal.shown.UserTimeline;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.FeedbackUpdate.Kind;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.Replay;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.shown.StoredTimelines;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.StoredUsers.Merge;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Merges visitors into members, who are mostly on other partitions. The visitor's history and
 * impressions leave the store in the transaction that sends them, and a link stays at each end: one
 * for late events to follow, and one for the member's erasure.
 */
final class Merges {
  /** No feed has this name. A visitor's lists have counted in their feeds' outcomes already. */
  private static final String NO_FEED = "/";

  private final UserContext partition;
  private final Consumer<Key> remove;

  /** Until the first merge, an event is spared a read of the store. */
  private boolean inUse;

  Merges(UserContext partition, Consumer<Key> remove) {
    this.partition = partition;
    this.remove = remove;
    inUse = partition.stored.merges().keyFrom("") != null;
  }

  /** Null unless the user has been merged into another. */
  @Nullable Key memberOf(Key visitor) {
    String member = inUse ? partition.stored.memberOf(visitor) : null;
    return member == null ? null : new Key(visitor.catalog(), member);
  }

  /** Takes an update whose body names another user. */
  void take(Key user, FeedbackUpdate update) {
    Key other = new Key(user.catalog(), new String(update.body(), UTF_8));
    switch (update.kind()) {
      case MERGE -> merge(user, other, update.asOf());
      case LINK -> link(user, other, update.asOf());
      case UNLINK -> visitorsOf(user).mark(other.name(), false);
      default -> breakCycle(user, other);
    }
  }

  /** Has the user's visitors erased too. The erasure of a visitor only ends their link. */
  void erase(Key user, long asOf) {
    unlink(user);
    PrefixedStore visitors = visitorsOf(user);
    visitors.keys().forEach(visitor -> sendErasure(new Key(user.catalog(), visitor), asOf));
    visitors.clear();
  }

  void send(Key user, FeedbackUpdate update) {
    partition.outbox.toUser(user, new UserUpdate(UserUpdate.Kind.FEEDBACK, update.toBytes()));
  }

  /** What an update of {@link Kind#MERGED_ITEM} holds, oldest first. */
  static List<Reaction> reactionsIn(FeedbackUpdate update) {
    History one = Histories.unpack(List.of(MessageFormat.read(update.body(), byte[][].class)));
    return Replay.inTimeOrder(one.items().get(0));
  }

  private void merge(Key visitor, Key member, long asOf) {
    if (partition.erasures.covers(visitor, asOf)) {
      return;
    }
    unlink(visitor);
    inUse = true;
    linksOf(visitor)
        .put(StoredUsers.INTO, MessageFormat.write(new Merge(visitor.name(), member.name(), asOf)));
    tell(member, Kind.LINK, visitor, asOf);
    UserTimeline shown = StoredTimelines.read(partition.stored.timelines(), visitor);
    shown.lists().forEach(list -> send(member, impression(list)));
    for (ItemHistory item : partition.histories.get(visitor).items()) {
      Replay.inTimeOrder(item)
          .forEach(reaction -> partition.erasures.notePassedOn(visitor, reaction));
      byte[] packed = MessageFormat.write(Histories.pack(History.ofItems(List.of(item), 1)));
      send(member, new FeedbackUpdate(Kind.MERGED_ITEM, item.time(), packed));
    }
    // To the member's history these are second deliveries. They say which list led to each.
    shown.responses().forEach(response -> send(member, reaction(response)));
    remove.accept(visitor);
  }

  private static FeedbackUpdate impression(ShownList list) {
    ShownList moved =
        new ShownList(list.items(), list.time(), list.statedTime(), list.selection(), NO_FEED);
    return new FeedbackUpdate(Kind.IMPRESSION, list.time(), MessageFormat.write(moved));
  }

  private static FeedbackUpdate reaction(Response response) {
    Reaction reaction = response.reaction();
    return new FeedbackUpdate(
        Kind.REACTION, reaction.time(), 0, Histories.toBytes(reaction), response.selection());
  }

  private void link(Key member, Key visitor, long asOf) {
    if (partition.erasures.covers(member, asOf)) {
      // The member's erasure has overtaken the merge.
      sendErasure(visitor, partition.erasureTables.erasedAt(member));
    } else {
      visitorsOf(member).mark(visitor.name(), true);
    }
    breakCycle(member, visitor);
  }

  /**
   * Follows the links from a new member on. One that leads back would pass events round for ever.
   */
  private void breakCycle(Key user, Key visitor) {
    Key next = memberOf(user);
    if (visitor.equals(next)) {
      unlink(user);
    } else if (next != null) {
      tell(next, Kind.CYCLE_CHECK, visitor, 0);
    }
  }

  private void unlink(Key visitor) {
    Key member = memberOf(visitor);
    if (member != null) {
      linksOf(visitor).put(StoredUsers.INTO, null);
      tell(member, Kind.UNLINK, visitor, 0);
    }
  }

  private void sendErasure(Key visitor, long asOf) {
    send(visitor, new FeedbackUpdate(Kind.ERASURE, asOf, new byte[0]));
  }

  private void tell(Key user, Kind kind, Key about, long asOf) {
    send(user, new FeedbackUpdate(kind, asOf, about.name().getBytes(UTF_8)));
  }

  private PrefixedStore visitorsOf(Key member) {
    return linksOf(member).in("from");
  }

  private PrefixedStore linksOf(Key user) {
    return StoredUsers.ofUser(partition.stored.merges(), user);
  }
}
