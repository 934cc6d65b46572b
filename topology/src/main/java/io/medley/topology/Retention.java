package io.medley.topology;

import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import io.medley.solvers.Internal;
import java.time.Duration;
import java.util.Map;

/**
 * How long Medley's topics keep records: long enough for a stop of two weeks, and short enough that
 * nothing of an erased user is left at the deadline.
 *
 * <p>Kafka removes records only from closed segments. Under the default of 30 days, a segment takes
 * writes for a day, and one that then stays quiet is closed within another day and a half. A log's
 * segment is deleted after 21 days. In a compacted topic the values go at once, and the tombstone
 * when a segment closes 21 days later. That makes about 26 days at most.
 *
 * @param deadline the value of {@link TopologySettings#ERASURE_DEADLINE}
 */
@Internal
public record Retention(Duration deadline) {
  /** The retention under the default deadline. */
  public static final Retention DEFAULT = new Retention(Duration.ofDays(30));

  /** For how long every topic is sure to keep an event or a tombstone. */
  public Duration kept() {
    return share(7, 10);
  }

  /** The age at which a partition's next write goes to a new segment. */
  public Duration segmentAge() {
    return share(1, 30);
  }

  /** The longest pause that any job which cleans up may take. */
  public Duration cleaningPause() {
    return share(1, 60);
  }

  /** The settings of a topic of events that name users. */
  Map<String, String> forUsersLog() {
    return Map.of(RETENTION_MS_CONFIG, millis(kept()), SEGMENT_MS_CONFIG, millis(segmentAge()));
  }

  /** The settings of a compacted topic that names users. */
  Map<String, String> forUsersTable() {
    return Map.of(
        DELETE_RETENTION_MS_CONFIG, millis(kept()),
        SEGMENT_MS_CONFIG, millis(segmentAge()),
        MAX_COMPACTION_LAG_MS_CONFIG, millis(segmentAge()));
  }

  /** The settings of any other compacted topic. A short deadline does not concern it. */
  Map<String, String> forOtherTable() {
    Duration longer = kept().compareTo(DEFAULT.kept()) > 0 ? kept() : DEFAULT.kept();
    return Map.of(DELETE_RETENTION_MS_CONFIG, millis(longer));
  }

  private Duration share(int parts, int of) {
    return Duration.ofMillis(Math.max(1, deadline.toMillis() / of * parts));
  }

  private static String millis(Duration time) {
    return Long.toString(time.toMillis());
  }
}
