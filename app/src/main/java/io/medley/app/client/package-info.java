/** The commands that talk to a running service through Kafka. */
@NullMarked
package io.medley.app.client;

import org.jspecify.annotations.NullMarked;
