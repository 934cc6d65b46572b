/** Decodes and checks each input record, and makes a dead letter of a bad one. */
@NullMarked
package io.medley.topology.intake;

import org.jspecify.annotations.NullMarked;
