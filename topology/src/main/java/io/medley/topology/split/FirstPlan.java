package io.medley.topology.split;

import io.medley.schemas.CatalogSettings;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.RatingScale;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.items.ShardContext;
import io.medley.topology.plan.Plan;
import io.medley.topology.shard.LiveCatalog;

/** The plan by which a catalogue that has been whole until now is split. */
@Internal
public final class FirstPlan {
  private FirstPlan() {}

  /** Makes it, stores it and sends it out, with the model that the shards need. */
  public static Plan announce(String name, LiveCatalog whole, ShardContext shard) {
    CatalogSettings settings = shard.stores().settings().of(name);
    boolean copied = shard.stores().copies().get(name) != null;
    Plan.Stage unfinished =
        whole.progress().personal().isEmpty() ? Plan.Stage.NONE : Plan.Stage.STARTING;
    RatingScale scale = whole.held().inMemory().appliedRules().scale();
    Plan plan =
        new Plan(
            1,
            new Plan.Layout(CatalogRules.shards(settings), false, 1),
            new Plan.Copy(copied ? Plan.Stage.WHOLE : unfinished, 1),
            settings.getEmbed(),
            whole.held().embedding().shape(),
            scale == null ? null : scale.toString());
    shard.stores().copies().mark(name, false);
    PartContext part = PartContext.of(name, shard);
    new Planner(part, new ShardReports(part), plan).announce();
    part.modelToShards(plan.shards(), shard.stores().model(name).parts());
    return plan;
  }
}
