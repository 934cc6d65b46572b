/** Line charts as self-contained SVG. */
@NullMarked
package io.medley.experiments.chart;

import org.jspecify.annotations.NullMarked;
