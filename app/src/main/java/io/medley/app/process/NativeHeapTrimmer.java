package io.medley.app.process;

import io.medley.server.cluster.Repeating;
import io.medley.solvers.Internal;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives freed native memory back to the system once a minute. RocksDB and the compiler free blocks
 * in the middle of glibc's heaps, where glibc keeps them, so the process would otherwise grow.
 */
@Internal
public final class NativeHeapTrimmer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NativeHeapTrimmer.class);
  private static final Duration INTERVAL = Duration.ofMinutes(1);

  private final Repeating timer =
      new Repeating("medley-trimmer", "Native memory cannot be trimmed", NativeHeapTrimmer::trim);

  /** Starts trimming. */
  public NativeHeapTrimmer() {
    timer.start(INTERVAL, INTERVAL);
  }

  /** Returns whether this JVM can trim; only those for Linux can. */
  static boolean trim() {
    try {
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      Object report =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(commands, "systemTrimNativeHeap", new Object[0], new String[0]);
      LOG.debug("{}", report);
      return true;
    } catch (JMException e) {
      LOG.debug("Native memory cannot be trimmed here: {}", e.toString());
      return false;
    }
  }

  @Override
  public void close() {
    timer.stop();
  }
}
