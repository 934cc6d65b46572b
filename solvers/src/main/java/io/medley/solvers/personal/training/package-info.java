/**
 * Learns how to rank from earlier moments of a catalogue's own log, and keeps out a ranker that
 * does worse than a simpler one.
 */
@NullMarked
package io.medley.solvers.personal.training;

import org.jspecify.annotations.NullMarked;
