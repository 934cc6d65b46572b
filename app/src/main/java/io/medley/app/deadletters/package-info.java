/** Lists the records that Medley refused, and sends them again. */
@NullMarked
package io.medley.app.deadletters;

import org.jspecify.annotations.NullMarked;
