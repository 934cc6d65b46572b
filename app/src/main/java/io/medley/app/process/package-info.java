/** How a long-running command learns that it should end. */
@NullMarked
package io.medley.app.process;

import org.jspecify.annotations.NullMarked;
