/** Turns what the sources know of each candidate into one relevance. */
@NullMarked
package io.medley.solvers.personal.rank;

import org.jspecify.annotations.NullMarked;
