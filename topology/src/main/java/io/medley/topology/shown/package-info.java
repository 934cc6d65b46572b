/** Impressions: each user's on their partition, and their counts on the catalogue's owner. */
@NullMarked
package io.medley.topology.shown;

import org.jspecify.annotations.NullMarked;
