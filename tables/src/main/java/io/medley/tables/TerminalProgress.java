package io.medley.tables;

import java.io.IOException;
import java.nio.file.Path;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that short work never shows, and that never ends up in a log. */
final class TerminalProgress implements Progress {
  private static final long QUIET_NANOS = 500_000_000;
  private static final int STEPS = 100;

  private final String task;
  private final boolean atTerminal = atTerminal();
  private final long start = System.nanoTime();
  private @Nullable ProgressBar bar;

  TerminalProgress(String task) {
    this.task = Printable.of(task);
  }

  @Override
  public void reached(double share) {
    if (bar == null) {
      if (!atTerminal || System.nanoTime() - start < QUIET_NANOS) {
        return;
      }
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(STEPS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(100)
              .clearDisplayOnFinish()
              .build();
    }
    bar.stepTo(Math.round(share * STEPS));
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
  private static boolean atTerminal() {
    try {
      String device = Path.of("/dev/stderr").toRealPath().toString();
      // Linux names the device; elsewhere Java can only tell of input and output together.
      return device.startsWith("/dev/fd/")
          ? System.console() != null
          : device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return !System.getProperty("os.name", "").equals("Linux") && System.console() != null;
    }
  }
}
