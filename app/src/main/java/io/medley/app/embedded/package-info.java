/** The single-node Kafka broker that runs in the process, and the folder that it lives in. */
@NullMarked
package io.medley.app.embedded;

import org.jspecify.annotations.NullMarked;
