package io.medley.schemas;

import java.lang.annotation.Documented;

/** Public only so that Medley's own modules can share it; not for programs to call. */
@Documented
public @interface Internal {}
