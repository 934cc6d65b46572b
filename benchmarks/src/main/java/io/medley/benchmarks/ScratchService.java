package io.medley.benchmarks;

import io.medley.app.process.StopSignal;
import io.medley.app.service.Service;
import io.medley.server.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/**
 * The service with its embedded broker, on free ports and in a folder that is deleted afterwards.
 */
final class ScratchService {
  /** What to do while it runs. */
  interface Use {
    void run(Service service, Path folder) throws Exception;
  }

  private ScratchService() {}

  /** Has effect only before the first logger is made. */
  static void logErrorsOnly() {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
  }

  static void with(Use use) throws Exception {
    logErrorsOnly();
    Path folder = Files.createTempDirectory("medley-benchmark");
    Settings free =
        Settings.defaults()
            .with(Settings.DATA_DIR, folder)
            .with(Settings.KAFKA_PORT, 0)
            .with(Settings.REGISTRY_PORT, 0)
            .with(Settings.HTTP_PORT, 0);
    try (StopSignal stop = new StopSignal();
        Service service = new Service(free)) {
      service.start(stop);
      use.run(service, folder);
    } finally {
      Utils.delete(folder.toFile());
    }
  }
}
