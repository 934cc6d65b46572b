/** The parts of a model: the items' learned vectors and popularity, and their bytes. */
@NullMarked
package io.medley.solvers.personal.model;

import org.jspecify.annotations.NullMarked;
