package io.medley.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The code that a run measures. */
enum Build {
  TODAY,

  /** The last release, from the jars that {@code compatibility/build-release} makes. */
  RELEASE;

  /** Tells a forked run which solvers it has. */
  static final String PROPERTY = "medley.build";

  /** The build whose solvers this process has. */
  static Build current() {
    return valueOf(System.getProperty(PROPERTY, TODAY.name()));
  }

  /** What its commands run on. */
  String classPath() throws IOException {
    if (this == TODAY) {
      return System.getProperty("java.class.path");
    }
    List<String> entries = new ArrayList<>(List.of(releaseFolder() + File.separator + "*"));
    entries.addAll(Files.readAllLines(releaseFolder().resolve("libraries")));
    return String.join(File.pathSeparator, entries);
  }

  /** Today's class path, but with this build's solvers. */
  String withItsSolvers() throws IOException {
    return this == TODAY
        ? classPath()
        : releaseFolder().resolve("medley-solvers.jar") + File.pathSeparator + TODAY.classPath();
  }

  private static Path releaseFolder() throws IOException {
    Path folder = Path.of(System.getProperty("medley.root", "."), "compatibility/release/1ec1f86");
    if (!Files.exists(folder)) {
      throw new IOException("to compare with the release, run compatibility/build-release first");
    }
    return folder;
  }
}
