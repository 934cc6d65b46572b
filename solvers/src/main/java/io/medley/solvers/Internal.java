package io.medley.solvers;

import java.lang.annotation.Documented;

/** Public only so that Medley's own packages can share it; not for programs to call. */
@Documented
public @interface Internal {}
