/** How values are laid out in RocksDB: formats, prefixes and pages. */
@NullMarked
package io.medley.topology.store;

import org.jspecify.annotations.NullMarked;
