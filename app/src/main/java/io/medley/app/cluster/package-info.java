/** Reaching a Kafka cluster and preparing its topics. */
@NullMarked
package io.medley.app.cluster;

import org.jspecify.annotations.NullMarked;
