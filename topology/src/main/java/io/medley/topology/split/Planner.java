package io.medley.topology.split;

import io.medley.schemas.CatalogSettings;
import io.medley.topology.embedding.DefaultEmbedding;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.items.ShardStores;
import io.medley.topology.items.ViewOwner;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.Plan.Layout;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToOwner.Status;
import io.medley.topology.plan.ToShard;
import io.medley.topology.publish.UserUpdate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a split catalogue's {@link Plan}, stores it, and sends each version to all partitions. */
final class Planner {
  private static final String DECIDED = "decided";

  private final PartContext part;
  private final ShardReports reports;
  private volatile Plan plan;

  /** Whether the shards have held vectors of different kinds since the copy began. */
  private boolean copyIsMixed;

  Planner(PartContext part, ShardReports reports, Plan plan) {
    this.part = part;
    this.reports = reports;
    this.plan = plan;
  }

  /** The last plan that this shard has made for a catalogue, or null. */
  static @Nullable Plan stored(ShardStores stores, String catalog) {
    byte[] bytes = stores.split().in(DECIDED).get(catalog);
    return bytes == null ? null : Plan.fromBytes(bytes);
  }

  /** Any thread may ask. */
  Plan plan() {
    return plan;
  }

  void announce() {
    byte[] bytes = plan.toBytes();
    part.shard().stores().split().in(DECIDED).put(part.catalog(), bytes);
    part.toShards(part.partitions(), new ToShard.NewPlan(plan));
    part.shard().toUsers(part.catalog(), new UserUpdate(UserUpdate.Kind.PLAN, bytes));
  }

  /** Returns whether the number of shards has changed. */
  boolean follow(CatalogSettings settings) {
    int shards = CatalogRules.shards(settings);
    boolean moves = shards != plan.shards();
    change(
        moves ? new Layout(shards, false, next()) : plan.layout(),
        plan.copy(),
        settings.getEmbed(),
        plan.shape());
    return moves;
  }

  /**
   * Ends a move once every partition has sent its items off. The new plan follows them through the
   * same partitions, so a shard that has it has them too.
   */
  void settleIfMoved() {
    if (!plan.layout().settled() && reports.allHave(plan.layout().since(), Status::movedOut)) {
      change(new Layout(plan.shards(), true, next()), plan.copy(), plan.embed(), plan.shape());
    }
  }

  /**
   * Keeps the shape while any shard has it, and otherwise takes the largest's. True if it changed.
   */
  boolean agreeOnShape() {
    VectorShape agreed = plan.shape();
    List<VectorShape> shapes = reports.shapes().toList();
    VectorShape next = shapes.isEmpty() ? null : shapes.get(0);
    if (agreed != null) {
      copyIsMixed |= plan.copy().stage().isFed() && !shapes.stream().allMatch(agreed::matches);
      if (!reports.areSettled(plan) || shapes.stream().anyMatch(agreed::matches)) {
        next =
            agreed.unasked() == DefaultEmbedding.AWAITS_A_DESCRIPTION
                ? withDecision(agreed, shapes)
                : agreed;
      }
    }
    if (next != null && agreed != null && next.unasked().embeds() && agreed.unasked().embeds()) {
      next = next.withUnasked(forMostItems(agreed.unasked()));
    }
    change(plan.layout(), plan.copy(), plan.embed(), next);
    return !Objects.equals(agreed, next);
  }

  /** Moves the view on to its next stage, if it is time to. */
  void advanceView(boolean needed, ViewOwner view) {
    Plan.Stage stage = plan.copy().stage();
    boolean allDone = reports.allHave(plan.copy().since(), Status::copied);
    VectorShape agreed = plan.shape();
    boolean spoiled =
        copyIsMixed && reports.shapes().allMatch(shape -> agreed != null && agreed.matches(shape));
    // The stage in a plan from an earlier release is not that of a view.
    if (needed && (!view.stage().isFed() || spoiled)) {
      copyIsMixed = false;
      view.begin();
    } else if (!needed && stage.isFed()) {
      view.end();
    } else if (stage == Plan.Stage.STARTING && allDone && reports.areSettled(plan)) {
      view.complete();
    } else if (stage == Plan.Stage.ENDING && allDone) {
      view.forget();
    } else {
      return;
    }
    change(plan.layout(), new Plan.Copy(view.stage(), next()), plan.embed(), plan.shape());
  }

  /** The first shard that sees a description decides for all whether the text is embedded. */
  private static VectorShape withDecision(VectorShape agreed, List<VectorShape> shapes) {
    DefaultEmbedding decided =
        shapes.stream()
            .map(VectorShape::unasked)
            .filter(one -> one != DefaultEmbedding.AWAITS_A_DESCRIPTION)
            .findFirst()
            .orElse(agreed.unasked());
    return agreed.withUnasked(decided);
  }

  /** The default embedder stays until shards with over half of the items prefer the other. */
  private DefaultEmbedding forMostItems(DefaultEmbedding soFar) {
    DefaultEmbedding other =
        soFar == DefaultEmbedding.EMBEDS_TEXT
            ? DefaultEmbedding.EMBEDS_WORDS
            : DefaultEmbedding.EMBEDS_TEXT;
    long forOther =
        reports
            .holdings()
            .filter(held -> held.shape() != null && held.shape().unasked() == other)
            .mapToLong(ToOwner.Holdings::items)
            .sum();
    return reports.areSettled(plan) && 2 * forOther > reports.items() ? other : soFar;
  }

  private long next() {
    return plan.version() + 1;
  }

  private void change(
      Layout layout, Plan.Copy copy, @Nullable String embed, @Nullable VectorShape shape) {
    if (!plan.equals(new Plan(plan.version(), layout, copy, embed, shape))) {
      plan = new Plan(next(), layout, copy, embed, shape);
      announce();
    }
  }
}
