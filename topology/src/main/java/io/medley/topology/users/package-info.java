/** One partition of users: their histories, copies of the catalogues, and personal feeds. */
@NullMarked
package io.medley.topology.users;

import org.jspecify.annotations.NullMarked;
