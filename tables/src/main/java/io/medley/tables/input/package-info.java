/** Where bytes come from: files, folders and zips, and the limits on reading them. */
@NullMarked
package io.medley.tables.input;

import org.jspecify.annotations.NullMarked;
