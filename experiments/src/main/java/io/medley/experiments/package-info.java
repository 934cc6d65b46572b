/** The paper's three studies, and their report. */
@NullMarked
package io.medley.experiments;

import org.jspecify.annotations.NullMarked;
