/** What events and ratings mean, and the weights that they give to the items of a history. */
@NullMarked
package io.medley.solvers.personal.feedback;

import org.jspecify.annotations.NullMarked;
