package io.medley.expressions;

import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Evaluates one tree. Any number of threads may share it. */
record Evaluator(CelRuntime.Program program) {
  Object valueOrThrow(Map<String, Object> item, Map<String, Object> context, long now)
      throws CelEvaluationException {
    return program.eval(
        name ->
            switch (name) {
              case CelDialect.ITEM -> Optional.of(item);
              case CelDialect.CONTEXT -> Optional.of(context);
              case CelDialect.NOW -> Optional.of(Instant.ofEpochMilli(now));
              default -> Optional.empty();
            });
  }

  /** Null if it has no value. */
  @Nullable Object value(Map<String, Object> item, Map<String, Object> context, long now) {
    try {
      return valueOrThrow(item, context, now);
    } catch (CelEvaluationException e) {
      return null;
    }
  }
}
