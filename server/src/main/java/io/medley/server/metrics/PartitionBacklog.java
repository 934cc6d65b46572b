package io.medley.server.metrics;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What waits in one partition, from a series of measurements. Times are milliseconds since 1970.
 *
 * <p>A record's age counts from when it was first seen waiting, since a producer may stamp it with
 * any time. Only for what was waiting at the first measurement is the record's own time used.
 */
final class PartitionBacklog {
  private static final int MOST_ARRIVALS = 10_000;

  // By end offset: the time by which every record below it had arrived.
  private final NavigableMap<Long, Long> arrivals = new TreeMap<>();
  private long next = -1;
  private long readableEnd;
  private long end;
  private long nextSince;

  /**
   * Takes a measurement.
   *
   * @param next the first offset that has not been processed
   * @param readableEnd where the first open transaction starts, or else the end
   * @param end the offset after the last one that Kafka has
   * @param sentAt the timestamp of the record at {@code next}, or -1 if it is not known
   */
  synchronized void measured(long next, long readableEnd, long end, long sentAt, long now) {
    boolean first = this.next < 0;
    if (next != this.next || this.next >= this.end || isBlocked() != (next >= readableEnd)) {
      nextSince = now;
    }
    this.next = next;
    this.readableEnd = readableEnd;
    this.end = end;
    arrivals.headMap(next, true).clear();
    if (end > next && arrivals.size() < MOST_ARRIVALS) {
      arrivals.putIfAbsent(end, first && sentAt > 0 ? Math.min(sentAt, now) : now);
    }
  }

  /** The first offset that has not been processed, or -1 before the first measurement. */
  synchronized long next() {
    return next;
  }

  synchronized long records() {
    return Math.max(0, end - Math.max(0, next));
  }

  /** How long the oldest waiting record has waited, or 0. */
  synchronized long oldestMillis(long now) {
    Map.Entry<Long, Long> oldest = arrivals.firstEntry();
    return oldest == null || next >= end ? 0 : Math.max(0, now - oldest.getValue());
  }

  /** How long the same record has been next in line, though it can be read; or 0. */
  synchronized long stalledMillis(long now) {
    return isBlocked() ? 0 : millisInLine(now);
  }

  /** How long the same open transaction has kept the next record from being read, or 0. */
  synchronized long blockedMillis(long now) {
    return isBlocked() ? millisInLine(now) : 0;
  }

  private boolean isBlocked() {
    return next >= readableEnd;
  }

  private long millisInLine(long now) {
    return next < 0 || next >= end ? 0 : Math.max(0, now - nextSince);
  }
}
