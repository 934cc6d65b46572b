package io.medley.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Class-data sharing, which spares each of a run's many JVMs most of its class loading. */
final class ClassArchive {
  private ClassArchive() {}

  /** Runs Medley once with its embedded broker, and returns a JVM that shares what that loaded. */
  static Jvm create(Jvm jvm, Path folder) throws IOException, InterruptedException {
    Path archive = folder.resolve("classes.jsa");
    // The JVM's own warnings would go to standard output, where the ready line is expected.
    Jvm silent = jvm.with("-Xlog:disable");
    List<String> args =
        List.of(
            "run",
            "--data-dir=" + folder.resolve("data"),
            "--kafka-port=0",
            "--registry-port=0",
            "--http-port=0");
    Jvm recording = silent.with("-XX:ArchiveClassesAtExit=" + archive);
    JavaProcess medley =
        new JavaProcess(folder, "archive", recording, io.medley.app.Main.class, args);
    try {
      Stack.patiently("Medley is ready").until(() -> !medley.readyLine().isEmpty());
    } finally {
      // It writes the archive as it exits.
      medley.terminate(Stack.LONGEST_WAIT);
    }
    return silent.with("-XX:SharedArchiveFile=" + archive);
  }
}
