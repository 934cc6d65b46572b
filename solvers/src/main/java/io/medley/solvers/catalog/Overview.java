package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What can be said of all a catalogue's items without a scan.
 *
 * @param attributes for each that some item has, an example of each kind of value that it takes
 * @param activity null until something has been learned from feedback
 * @param learnedVectors whether the vectors were learned from feedback
 * @param embeddedVectors whether an embedder made them
 */
@Internal
public record Overview(
    boolean anyItems,
    boolean anyHasCost,
    boolean anyHasScore,
    boolean anyUnavailable,
    boolean anyGrouped,
    Map<String, List<Object>> attributes,
    @Nullable Activity activity,
    boolean learnedVectors,
    boolean embeddedVectors) {}
