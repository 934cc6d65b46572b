/** Prometheus metrics. */
@NullMarked
package io.medley.server.metrics;

import org.jspecify.annotations.NullMarked;
