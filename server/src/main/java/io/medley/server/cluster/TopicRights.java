package io.medley.server.cluster;

import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks what Medley may do with a topic, which leaves no denial in the cluster's audit log. */
final class TopicRights {
  private TopicRights() {}

  static boolean isKnownToLack(Admin admin, String topic, AclOperation right) {
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    try {
      return Cluster.await(admin.describeTopics(List.of(topic), withRights).allTopicNames())
          .values()
          .stream()
          .map(TopicDescription::authorizedOperations)
          .anyMatch(rights -> isKnownToLack(rights, right));
    } catch (UnknownTopicOrPartitionException tooNew) {
      return false;
    }
  }

  /** A broker that does not report rights gives null or none at all. */
  static boolean isKnownToLack(@Nullable Set<AclOperation> rights, AclOperation right) {
    return rights != null && !rights.isEmpty() && !rights.contains(right);
  }
}
