package io.medley.topology.plan;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Tells the sources to take a user's rows out of their copies.
 *
 * @param user null if the catalogue has been dropped, with all its users
 * @param time of the erasure or the drop; newer rows stay
 */
@Internal
public record ToSources(String catalog, @Nullable String user, long time) {}
