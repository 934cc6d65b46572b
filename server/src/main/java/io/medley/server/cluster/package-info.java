/** Reaching a Kafka cluster and preparing its topics. */
@NullMarked
package io.medley.server.cluster;

import org.jspecify.annotations.NullMarked;
