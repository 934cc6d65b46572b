package io.medley.topology.plan;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.medley.solvers.Internal;

/** What the partitions of a split catalogue send each other, in the transactions of their work. */
@Internal
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
public sealed interface Message permits ToShard, ToOwner {}
