package io.medley.app.registry;

import io.medley.server.http.LocalServer;
import io.medley.server.http.Ports;
import java.io.IOException;

/** A schema registry on loopback that keeps its schemas in the embedded broker. */
public final class EmbeddedRegistry implements AutoCloseable {
  private final Journal journal;
  private final LocalServer server;

  private EmbeddedRegistry(Journal journal, LocalServer server) {
    this.journal = journal;
    this.server = server;
  }

  /** Reads the stored schemas and starts serving; port 0 takes any free port. */
  public static EmbeddedRegistry start(String bootstrapServers, int port)
      throws IOException, InterruptedException {
    Journal journal = new Journal(bootstrapServers);
    try {
      RegistryRoutes routes = new RegistryRoutes(new Subjects(journal));
      return new EmbeddedRegistry(
          journal, LocalServer.start(Ports.LOOPBACK, port, "--registry-port", routes::addTo));
    } catch (IOException | RuntimeException e) {
      journal.close();
      throw e;
    }
  }

  /** The value of {@code schema.registry.url} for this registry. */
  public String url() {
    return server.url();
  }

  @Override
  public void close() {
    server.close();
    journal.close();
  }
}
