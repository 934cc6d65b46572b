/** An instance's view of a catalogue, which serves requests and personal sets. */
@NullMarked
package io.medley.topology.view;

import org.jspecify.annotations.NullMarked;
