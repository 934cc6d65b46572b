package io.medley.tables.columns;

import io.medley.solvers.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How the feedback that comes with a table of items refers to them.
 *
 * @param column the name of its column of items, if it has a header; the items' column of that name
 *     is a likely id
 * @param byNumbers whether that column holds numbers, and not words
 */
@Internal
public record ItemReferences(@Nullable String column, boolean byNumbers) {}
