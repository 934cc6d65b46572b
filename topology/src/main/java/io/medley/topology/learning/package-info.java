/** Models, and the users' histories that they learn from. */
@NullMarked
package io.medley.topology.learning;

import org.jspecify.annotations.NullMarked;
