package io.medley.topology.split;

import io.medley.schemas.CatalogSettings;
import io.medley.solvers.personal.RatingScale;
import io.medley.topology.embedding.DefaultEmbedding;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.items.PersonalDefinitions;
import io.medley.topology.items.ShardStores;
import io.medley.topology.plan.Plan;
import io.medley.topology.plan.Plan.Layout;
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
    part.shard().toUsers(part.catalog(), UserUpdate.Kind.PLAN, bytes);
  }

  /** Returns whether the number of shards has changed. */
  boolean follow(CatalogSettings settings) {
    int shards = CatalogRules.shards(settings);
    boolean moves = shards != plan.shards();
    change(
        moves ? new Layout(shards, false, next()) : plan.layout(),
        plan.copy(),
        settings.getEmbed(),
        plan.shape(),
        plan.ratingScale());
    return moves;
  }

  void useScale(@Nullable RatingScale scale) {
    change(
        plan.layout(),
        plan.copy(),
        plan.embed(),
        plan.shape(),
        scale == null ? null : scale.toString());
  }

  /**
   * Ends a move once every partition has sent its items off. The new plan follows them through the
   * same partitions, so a shard that has it has them too.
   */
  void settleIfMoved() {
    if (!plan.layout().settled() && reports.allHave(plan.layout().since(), Status::movedOut)) {
      change(
          new Layout(plan.shards(), true, next()),
          plan.copy(),
          plan.embed(),
          plan.shape(),
          plan.ratingScale());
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
    change(plan.layout(), plan.copy(), plan.embed(), next, plan.ratingScale());
    return !Objects.equals(agreed, next);
  }

  /** Moves the copy on to its next stage, if it is time to. */
  void advanceCopy(boolean needed, PersonalDefinitions feeds) {
    boolean allDone = reports.allHave(plan.copy().since(), Status::copied);
    VectorShape agreed = plan.shape();
    boolean spoiled =
        copyIsMixed && reports.shapes().allMatch(shape -> agreed != null && agreed.matches(shape));
    switch (plan.copy().stage()) {
      case NONE -> {
        if (needed) {
          copyIsMixed = false;
          moveCopyTo(Plan.Stage.STARTING);
        }
      }
      case STARTING, WHOLE -> {
        if (!needed || spoiled) {
          feeds.withdrawAll();
          moveCopyTo(Plan.Stage.ENDING);
        } else if (plan.copy().stage() == Plan.Stage.STARTING
            && allDone
            && reports.areSettled(plan)) {
          feeds.sendAll();
          moveCopyTo(Plan.Stage.WHOLE);
        }
      }
      case ENDING -> {
        if (allDone) {
          part.shard().toUsers(part.catalog(), UserUpdate.Kind.END_OF_COPY, null);
          moveCopyTo(Plan.Stage.NONE);
        }
      }
    }
  }

  /** The first shard that sees a description decides for all whether the text is embedded. */
  private static VectorShape withDecision(VectorShape agreed, List<VectorShape> shapes) {
    DefaultEmbedding decided =
        shapes.stream()
            .map(VectorShape::unasked)
            .filter(one -> one != DefaultEmbedding.AWAITS_A_DESCRIPTION)
            .findFirst()
            .orElse(agreed.unasked());
    return new VectorShape(agreed.dimension(), agreed.embedder(), agreed.model(), decided);
  }

  private void moveCopyTo(Plan.Stage stage) {
    change(
        plan.layout(),
        new Plan.Copy(stage, next()),
        plan.embed(),
        plan.shape(),
        plan.ratingScale());
  }

  private long next() {
    return plan.version() + 1;
  }

  private void change(
      Layout layout,
      Plan.Copy copy,
      @Nullable String embed,
      @Nullable VectorShape shape,
      @Nullable String scale) {
    if (!plan.equals(new Plan(plan.version(), layout, copy, embed, shape, scale))) {
      plan = new Plan(next(), layout, copy, embed, shape, scale);
      announce();
    }
  }
}
