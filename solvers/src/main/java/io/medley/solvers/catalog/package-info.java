/** Items in memory, their snapshots, and the statistics kept as they change. */
@NullMarked
package io.medley.solvers.catalog;

import org.jspecify.annotations.NullMarked;
