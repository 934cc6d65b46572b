package io.medley.app.files;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;

/** Keeps the counts and warnings of one pass over a source, and decides what a bad row does. */
final class Pass {
  private static final int FAULTS_SHOWN = 5;

  private final boolean skipBadRows;
  private final Progress progress;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> faults = new ArrayList<>();
  private long count;
  private long skipped;

  Pass(FileOptions options, Progress progress) {
    this.skipBadRows = options.skipBadRows;
    this.progress = progress;
  }

  void accept() {
    count++;
  }

  void reject(String fault) {
    if (!skipBadRows) {
      throw new IllegalArgumentException(Printable.of(fault) + " (--skip-bad-rows passes over it)");
    }
    if (skipped++ < FAULTS_SHOWN) {
      faults.add(Printable.of(fault));
    }
  }

  void warn(String warning) {
    warnings.add(Printable.of(warning));
  }

  void reached(double share) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the reading was interrupted");
    }
    progress.reached(share);
  }

  /** Ends the pass; a source that gave nothing is bad input. */
  Tally finish(String name) {
    if (count == 0) {
      throw new IllegalArgumentException(
          faults.isEmpty()
              ? name + " has a header but no rows"
              : "nothing in " + name + " could be read; the first fault: " + faults.get(0));
    }
    faults.forEach(fault -> warn("skipped " + fault));
    if (skipped > faults.size()) {
      warn("skipped " + (skipped - faults.size()) + " more, " + skipped + " in all");
    }
    progress.reached(1);
    return new Tally(count, skipped, List.copyOf(warnings));
  }
}
