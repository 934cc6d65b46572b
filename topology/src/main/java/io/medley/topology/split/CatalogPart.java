package io.medley.topology.split;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import io.medley.topology.embedding.CatalogEmbedding;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ItemCopier;
import io.medley.topology.items.ShardContext;
import io.medley.topology.items.ShardStores;
import io.medley.topology.items.ViewWriter;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.StoredItem;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one shard holds of a split catalogue: the items that hash to it, and the pair counts of the
 * items that hash to it among all partitions. It follows the owner's {@link Plan}.
 */
@Internal
public final class CatalogPart {
  private static final String PLANS = "plan";

  private final PartContext part;
  private final HeldItems held;
  private final Deletions deletions;
  private final StoredPairs pairs;
  final ViewWriter viewWriter;
  private final ItemCopier copier;
  private final Offers offers;
  private final Reporter reporter;
  private final ShardModel model;
  private final ItemWrites writes;
  private Plan plan;
  private ItemMover mover;
  private boolean announced;
  private long wakeAt;

  /** The pings that wait, each with a mark of the items that were held when it came. */
  private final Map<Long, Long> pings = new LinkedHashMap<>();

  private long answeredPing;

  /**
   * Takes up a plan, which it stores.
   *
   * @param whole the items of a catalogue that was whole here until now; or null to start with none
   */
  public CatalogPart(String catalog, Plan first, @Nullable HeldItems whole, ShardContext shard) {
    part = PartContext.of(catalog, shard);
    HeldItems.Listener listener = new ItemListener();
    held = whole == null ? new HeldItems(catalog, shard, listener) : whole;
    held.handTo(listener);
    deletions = new Deletions(part.table("deleted"), part.table("dropped"));
    pairs = new StoredPairs(part.table("pairs"));
    viewWriter = new ViewWriter(catalog, shard);
    copier = new ItemCopier(held, pairs, viewWriter, shard.pool());
    copier.enter(first.copy().stage());
    reporter = new Reporter(part, held);
    offers = new Offers(part, held, reporter.wanted);
    model = new ShardModel(part, held.inMemory());
    writes = new ItemWrites(part, held, deletions, this::repeatState);
    plan = first;
    mover = newMover();
    offers.followLayout(plan.shards());
    applyPlan();
  }

  /** The plans that a shard has stored, by catalogue. */
  public static Map<String, Plan> storedPlans(ShardStores stores) {
    Map<String, Plan> plans = new HashMap<>();
    stores.split().in(PLANS).forEach((catalog, bytes) -> plans.put(catalog, Plan.fromBytes(bytes)));
    return plans;
  }

  public HeldItems held() {
    return held;
  }

  /**
   * Takes a write straight from the input.
   *
   * @param readAt when it was read from there
   */
  public void changeItem(CheckedRecord checked, long readAt, long now) {
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
    writes.take(checked, readAt, false, plan, now);
  }

  public void take(ToShard message, long now) {
    wakeAt = Math.min(wakeAt, now + Alarm.TICK_MILLIS);
    if (message instanceof ToShard.NewPlan next) {
      follow(next.plan());
    } else if (message instanceof ToShard.Detour detour) {
      writes.take(CheckedRecord.fromBytes(detour.checked()), detour.readAt(), true, plan, now);
    } else if (message instanceof ToShard.Moves moves) {
      moves.items().forEach(moved -> writes.takeMoved(moved, plan, now));
    } else if (message instanceof ToShard.Windows windows) {
      windows.windows().forEach(this::takeWindow);
    } else if (message instanceof ToShard.Dropped dropped) {
      deletions.forgetUpTo(dropped.time());
      held.removeAll();
    } else if (message instanceof ToShard.ModelPart modelPart) {
      model.takePart(modelPart.part());
    } else {
      takeBrief(message);
    }
  }

  /** Does the next part of all that is due. */
  public void advance(long now) {
    if (!announced) {
      announced = true;
      part.toOwner(new ToOwner.Started(part.number()));
    }
    long next = Math.min(held.advance(now), deletions.advance(now));
    boolean evicting = writes.evictSome(plan, now);
    mover.advance();
    if (model.collect()) {
      offers.markChanged();
    }
    next = Math.min(next, Math.min(copier.advance(now), offers.advance(now)));
    for (long ping : List.copyOf(pings.keySet())) {
      if (offers.audienceHasSeen(pings.getOrDefault(ping, 0L))) {
        pings.remove(ping);
        answeredPing = ping;
      }
    }
    next = Math.min(next, reporter.advance(() -> status(now), mover, now));
    viewWriter.flush();
    boolean busy = evicting || !mover.isDone() || model.isLoading();
    wakeAt = busy ? Math.min(next, now + Alarm.TICK_MILLIS) : next;
  }

  /** Grows with each change to what selections see of its items. */
  long revision() {
    return offers.revision();
  }

  /** When {@link #advance} next has something to do. */
  public long wakeAt() {
    return wakeAt;
  }

  public void stop() {
    copier.stop();
    offers.stop();
    model.stop();
    held.embedding().stop();
  }

  private void takeBrief(ToShard message) {
    if (message instanceof ToShard.BriefBegins) {
      reporter.pause();
      offers.clear();
    } else if (message instanceof ToShard.BriefEnds) {
      reporter.begin();
    } else if (message instanceof ToShard.OfferWanted wanted) {
      offers.want(wanted);
    } else if (message instanceof ToShard.Members members) {
      offers.noteMembers(members);
      members.ids().stream()
          .filter(this::isKnownToBeGone)
          .forEach(id -> reporter.departed(id, false));
    } else if (message instanceof ToShard.SampleChanges changes) {
      offers.takeSample(changes);
    } else {
      pings.put(((ToShard.Ping) message).number(), offers.membership());
    }
  }

  private boolean isKnownToBeGone(String id) {
    return plan.layout().settled() && plan.shardOf(id) == part.number() && !held.contains(id);
  }

  private void takeWindow(ToShard.Window window) {
    if (pairs.put(window.item(), window.pseudonym(), window.window(), window.major())) {
      copier.pairsChanged(window);
    }
  }

  private void follow(Plan next) {
    if (next.version() > plan.version()) {
      boolean newLayout = !next.layout().equals(plan.layout());
      if (!next.copy().equals(plan.copy())) {
        copier.enter(next.copy().stage());
      }
      plan = next;
      if (newLayout) {
        mover = newMover();
        offers.followLayout(plan.shards());
      }
      applyPlan();
    }
  }

  private void applyPlan() {
    part.shard().stores().split().in(PLANS).put(part.catalog(), plan.toBytes());
    held.embedding().follow(plan.embed());
    held.embedding().followOtherShards(plan.shape());

    if (part.number() >= plan.shards()) {
      model.clear();
    }
  }

  private ItemMover newMover() {
    return new ItemMover(
        part,
        held,
        deletions,
        plan,
        id -> {
          offers.markCameOrWent(id, false);
          reporter.changed(id);
        });
  }

  /**
   * An older state of the item has just been turned down, and others may have been told of that.
   */
  private void repeatState(String id) {
    if (held.contains(id)) {
      copier.changed(id);
      reporter.changed(id);
    } else {
      copier.removed(id, Trigger.ITEM_DELETED);
      reporter.departed(id, false);
      wakeAt = 0;
    }
  }

  private ToOwner.Status status(long now) {
    CatalogEmbedding embedding = held.embedding();
    ToOwner.Holdings holdings =
        new ToOwner.Holdings(
            held.size(), embedding.shape(), embedding.waiting(), embedding.problem());
    boolean sampled = offers.audienceHasSeen(0) && !embedding.feedsShouldWait(now);
    return new ToOwner.Status(
        part.number(),
        plan.version(),
        mover.isDone(),
        copier.isDone(),
        holdings,
        sampled,
        offers.made(),
        answeredPing);
  }

  /** Passes each change on to the offers, the owner and the view. */
  private final class ItemListener implements HeldItems.Listener {
    @Override
    public void changed(String id, Item item, HeldItems.Change change) {
      copier.changed(id, item);
      reporter.changed(id);
      if (change == HeldItems.Change.RELABELLED && offers.isMember(id)) {
        reporter.hurry();
      }
      if (change == HeldItems.Change.NEW) {
        offers.markCameOrWent(id, false);
      } else {
        offers.markChanged();
      }
    }

    @Override
    public void removed(String id, Trigger why) {
      deletions.note(
          id, StoredItem.fromBytes(Objects.requireNonNull(held.stored().get(id))).stamp());
      copier.removed(id, why);
      reporter.departed(id, why == Trigger.ITEM_EXPIRED);
      offers.markCameOrWent(id, true);
      wakeAt = 0;
    }

    @Override
    public boolean hasFeedback() {
      return model.exists() || pairs.itemAfter(null) != null;
    }

    @Override
    public void vectorChanged(String id) {
      copier.changed(id);
      reporter.changed(id);
      offers.markChanged();
    }

    @Override
    public void allVectorsChanged() {
      reporter.allChanged();
      offers.markChanged();
    }
  }
}
