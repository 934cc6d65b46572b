package io.medley.app.service;

import io.medley.server.settings.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for where a service stores and listens. */
public final class ServiceOptions {
  @Option(names = "--data-dir", paramLabel = "DIR", description = "Where everything is stored.")
  @Nullable Path dataDir;

  @Option(names = "--kafka-port", paramLabel = "PORT", description = "The embedded broker's port.")
  @Nullable Integer kafkaPort;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The embedded schema registry's port.")
  @Nullable Integer registryPort;

  @Option(names = "--http-port", paramLabel = "PORT", description = "The service's HTTP port.")
  @Nullable Integer httpPort;

  /** For picocli. */
  public ServiceOptions() {}

  /** The settings, overridden by the options that were given. */
  public Settings applyTo(Settings settings) {
    return settings
        .with(Settings.DATA_DIR, dataDir)
        .with(Settings.KAFKA_PORT, kafkaPort)
        .with(Settings.REGISTRY_PORT, registryPort)
        .with(Settings.HTTP_PORT, httpPort);
  }
}
