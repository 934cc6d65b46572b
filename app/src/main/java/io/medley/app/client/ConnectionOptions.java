package io.medley.app.client;

import io.medley.server.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for the settings file and the cluster's addresses. */
public final class ConnectionOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "A properties file of settings.")
  @Nullable Path file;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster (default: the embedded broker).")
  @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry-url",
      paramLabel = "URL",
      description = "The schema registry (default: the embedded one).")
  @Nullable String registryUrl;

  /** For picocli. */
  public ConnectionOptions() {}

  /** The file, then the environment, then these options. */
  public Settings settings() throws IOException {
    return Settings.load(file, System.getenv())
        .with(Settings.BOOTSTRAP_SERVERS, bootstrapServers)
        .with(Settings.REGISTRY_URL, registryUrl);
  }
}
