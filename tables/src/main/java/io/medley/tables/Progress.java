package io.medley.tables;

/** Hears how far a reading has come, on the thread that reads. */
public interface Progress extends AutoCloseable {
  /** Shows nothing. */
  Progress NONE = share -> {};

  /** A bar on standard error, shown at a terminal once the work has lasted half a second. */
  static Progress bar(String task) {
    return new TerminalProgress(task);
  }

  /** Called often, with the share done, from 0 to 1. */
  void reached(double share);

  /** Called by whoever made this object, never by a source. */
  @Override
  default void close() {}
}
