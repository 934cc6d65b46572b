/** The Kafka Streams processors and stores; {@link MedleyTopology} is the way in. */
@NullMarked
package io.medley.topology;

import org.jspecify.annotations.NullMarked;
