/** Line charts as self-contained SVG. */
@NullMarked
package io.medley.app.chart;

import org.jspecify.annotations.NullMarked;
