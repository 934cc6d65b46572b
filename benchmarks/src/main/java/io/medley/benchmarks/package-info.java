/** Measurements against Medley's targets. */
@NullMarked
package io.medley.benchmarks;

import org.jspecify.annotations.NullMarked;
