package io.medley.benchmarks;

import io.medley.server.cluster.Cluster;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How many records a Streams application has yet to commit, on its input and its repartition
 * topics.
 */
record Lag(Admin admin, String application, String input) {

  /** Waits until the service has taken in all that Kafka has. */
  void awaitNone() {
    long least = Long.MAX_VALUE;
    long deadline = 0;
    // Transaction markers at the end of a partition count as lag, and are never read.
    for (long left = records(); left > 100; left = records()) {
      if (left < least) {
        least = left;
        deadline = System.nanoTime() + 120_000_000_000L;
      } else if (System.nanoTime() > deadline) {
        throw new IllegalStateException("the backlog has not shrunk for two minutes");
      }
      LockSupport.parkNanos(left > 100_000 ? 500_000_000 : 50_000_000);
    }
  }

  long records() {
    Map<TopicPartition, OffsetAndMetadata> committed =
        Cluster.await(admin.listConsumerGroupOffsets(application).partitionsToOffsetAndMetadata());
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    committed.keySet().forEach(partition -> wanted.put(partition, OffsetSpec.latest()));
    // A partition that nothing has been committed for yet still counts.
    Cluster.await(admin.describeTopics(List.of(input)).allTopicNames())
        .values()
        .forEach(
            topic ->
                topic
                    .partitions()
                    .forEach(
                        p ->
                            wanted.put(
                                new TopicPartition(input, p.partition()), OffsetSpec.latest())));
    long lag = 0;
    for (var end : Cluster.await(admin.listOffsets(wanted).all()).entrySet()) {
      OffsetAndMetadata done = committed.get(end.getKey());
      lag += end.getValue().offset() - (done == null ? 0 : done.offset());
    }
    return lag;
  }
}
