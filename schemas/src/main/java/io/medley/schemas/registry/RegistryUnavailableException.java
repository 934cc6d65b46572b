package io.medley.schemas.registry;

import io.medley.schemas.Internal;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * The registry is down, overloaded or refuses these credentials. The record in hand is not at
 * fault, and the same call may succeed later.
 */
@Internal
public final class RegistryUnavailableException extends RetriableException {
  private final boolean refusal;

  RegistryUnavailableException(String message, boolean refusal, @Nullable Throwable cause) {
    super(message, cause);
    this.refusal = refusal;
  }

  /** Whether the server is up and turned the request down, as it does for a missing permission. */
  @Internal
  public boolean isRefusal() {
    return refusal;
  }
}
