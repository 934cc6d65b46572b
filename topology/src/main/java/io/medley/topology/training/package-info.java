/** What a catalogue's owner knows of the feedback that the partitions of users keep. */
@NullMarked
package io.medley.topology.training;

import org.jspecify.annotations.NullMarked;
