/** The sources of a user's candidates, and the indexes that they search. */
@NullMarked
package io.medley.solvers.personal.retrieve;

import org.jspecify.annotations.NullMarked;
