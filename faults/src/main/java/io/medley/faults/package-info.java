/** Puts real Medley processes through faults and long runs, and checks what they published. */
@NullMarked
package io.medley.faults;

import org.jspecify.annotations.NullMarked;
