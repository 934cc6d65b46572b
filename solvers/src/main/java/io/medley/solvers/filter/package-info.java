/** The first stage of every set: which items may be in it at all. */
@NullMarked
package io.medley.solvers.filter;

import org.jspecify.annotations.NullMarked;
