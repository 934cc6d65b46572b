package io.medley.topology.split;

import io.medley.schemas.CatalogSettings;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.items.HeldItems;
import io.medley.topology.items.ShardContext;
import io.medley.topology.plan.Plan;

/** The plan by which a catalogue that has been whole until now is split. */
@Internal
public final class FirstPlan {
  private FirstPlan() {}

  /** Makes it, stores it and sends it out, with the model that the shards need. */
  public static Plan announce(
      String name, HeldItems whole, Plan.Stage stageOfView, ShardContext shard) {
    CatalogSettings settings = shard.stores().settings().of(name);

    Plan plan =
        new Plan(
            1,
            new Plan.Layout(CatalogRules.shards(settings), false, 1),
            new Plan.Copy(stageOfView, 1),
            settings.getEmbed(),
            whole.embedding().shape());
    PartContext part = PartContext.of(name, shard);
    new Planner(part, new ShardReports(part), plan).announce();
    part.modelToShards(plan.shards(), shard.stores().model(name).parts());
    return plan;
  }
}
