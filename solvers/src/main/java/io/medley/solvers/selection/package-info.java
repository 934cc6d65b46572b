/** The steps of one selection: checking its options, searching, and reporting on the result. */
@NullMarked
package io.medley.solvers.selection;

import org.jspecify.annotations.NullMarked;
