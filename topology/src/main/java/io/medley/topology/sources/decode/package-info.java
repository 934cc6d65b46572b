/** From the bytes that Kafka Connect and Debezium write to changes of rows. */
@NullMarked
package io.medley.topology.sources.decode;

import org.jspecify.annotations.NullMarked;
