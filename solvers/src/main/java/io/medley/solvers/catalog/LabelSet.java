package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.List;

/**
 * A list of labels, shared by the items that have it, so that a selection looks at it once.
 *
 * @param index a small number that no other list in the same snapshot has
 * @param names the labels
 */
@Internal
public record LabelSet(int index, List<String> names) {}
