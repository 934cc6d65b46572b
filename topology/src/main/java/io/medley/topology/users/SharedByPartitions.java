package io.medley.topology.users;

import io.medley.solvers.Internal;
import io.medley.topology.learning.LocalHistories;
import io.medley.topology.plan.KnownPlans;
import io.medley.topology.view.Views;

/** What all partitions of users on one instance share. Any thread may use it. */
@Internal
public record SharedByPartitions(Views views, LocalHistories histories, KnownPlans plans) {}
