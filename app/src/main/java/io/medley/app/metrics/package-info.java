/** Prometheus metrics. */
@NullMarked
package io.medley.app.metrics;

import org.jspecify.annotations.NullMarked;
