/** Settings from the file, the environment and the command line. */
@NullMarked
package io.medley.app.settings;

import org.jspecify.annotations.NullMarked;
