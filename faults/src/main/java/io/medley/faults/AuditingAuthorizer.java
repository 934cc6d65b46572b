package io.medley.faults;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;

/**
 * Kafka's own authorizer, which also writes down what Medley's user asks for, once for each kind of
 * request: {@code ALLOWED READ TOPIC medley.items}. Public because the broker creates it.
 */
public final class AuditingAuthorizer extends StandardAuthorizer {
  /** The system property that names the file. */
  static final String FILE = "medley.audit";

  private final Set<String> written = ConcurrentHashMap.newKeySet();

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    List<AuthorizationResult> results = super.authorize(request, actions);
    if (request.principal().getName().equals(Rights.USER)) {
      for (int i = 0; i < actions.size(); i++) {
        note(actions.get(i), results.get(i));
      }
    }
    return results;
  }

  private void note(Action action, AuthorizationResult result) {
    // The broker also tries rights that a request can do without, and marks those as not to log.
    if (!(result == AuthorizationResult.DENIED ? action.logIfDenied() : action.logIfAllowed())) {
      return;
    }
    ResourcePattern resource = action.resourcePattern();
    String line =
        result + " " + action.operation() + " " + resource.resourceType() + " " + resource.name();
    if (written.add(line)) {
      try {
        Files.writeString(Path.of(System.getProperty(FILE)), line + "\n", CREATE, APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
