package io.medley.solvers.limits;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;

/** This process's heap, under any garbage collector. */
final class JvmHeap implements Heap {
  @Override
  public long maxBytes() {
    return Runtime.getRuntime().maxMemory();
  }

  @Override
  public long retainedBytes() {
    long bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP) {
        // The young generation supports no threshold, as it is mostly garbage between collections.
        MemoryUsage usage =
            pool.isUsageThresholdSupported() ? pool.getUsage() : pool.getCollectionUsage();
        bytes += usage == null ? 0 : usage.getUsed();
      }
    }
    return bytes;
  }

  @Override
  public long liveBytes() {
    System.gc();
    return retainedBytes();
  }
}
