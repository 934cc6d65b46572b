package io.medley.schemas;

import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * The registry is down, overloaded or refuses these credentials. The record in hand is not at
 * fault, and the same call may succeed later.
 */
public final class RegistryUnavailableException extends RetriableException {
  RegistryUnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
