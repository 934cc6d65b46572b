package io.medley.faults;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of the repository that a run reads. */
final class Checkout {
  // faults/run sets the property; Maven runs tests in the module's folder.
  private static final Path ROOT = Path.of(System.getProperty("medley.root", ".."));
  private static final Path RELEASE = ROOT.resolve("compatibility/release/last");

  private Checkout() {}

  static Path operationsManual() {
    return ROOT.resolve("docs/operations.md");
  }

  /** Whether {@code compatibility/build-release} has built the last release. */
  static boolean hasRelease() {
    return Files.exists(RELEASE);
  }

  static String releaseClassPath() throws IOException {
    List<String> entries = new ArrayList<>(Files.readAllLines(RELEASE.resolve("libraries")));
    entries.add(RELEASE + File.separator + "*");
    return String.join(File.pathSeparator, entries);
  }
}
