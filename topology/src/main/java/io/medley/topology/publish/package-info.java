/**
 * What leaves a processor: selections with their versions, and updates for the users' partitions.
 */
@NullMarked
package io.medley.topology.publish;

import org.jspecify.annotations.NullMarked;
