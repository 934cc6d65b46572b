package io.medley.app.files;

import picocli.CommandLine.Option;

/** The picocli mixin that says how to read a file; a new one holds the defaults. */
public final class FileOptions {
  @Option(names = "--skip-bad-rows", description = "Pass over bad rows and images, with a warning.")
  boolean skipBadRows;

  /** The defaults. */
  public FileOptions() {}
}
