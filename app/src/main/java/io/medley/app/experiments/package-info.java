/** The paper's three studies, and their report. */
@NullMarked
package io.medley.app.experiments;

import org.jspecify.annotations.NullMarked;
