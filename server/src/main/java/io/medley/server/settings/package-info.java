/** Settings from the file, the environment and the command line. */
@NullMarked
package io.medley.server.settings;

import org.jspecify.annotations.NullMarked;
