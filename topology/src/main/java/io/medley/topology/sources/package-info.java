/**
 * Sources: topics of other producers whose records are the rows of a table. They are read as files
 * are, and written to Medley's own input topics.
 */
@NullMarked
package io.medley.topology.sources;

import org.jspecify.annotations.NullMarked;
