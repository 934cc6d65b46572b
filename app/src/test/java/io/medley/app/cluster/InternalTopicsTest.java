package io.medley.app.cluster;

import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.junit.jupiter.api.Test;

class InternalTopicsTest {
  @Test
  void onlyARepartitionTopicKnownToLackTheRightToDeleteIsNeverPurged() {
    List<TopicDescription> topics =
        List.of(
            topic("denied-repartition", Set.of(READ)),
            topic("allowed-repartition", Set.of(READ, DELETE)),
            topic("unreported-repartition", null),
            topic("items-changelog", Set.of(READ)));

    assertThat(InternalTopics.neverPurged(topics)).containsExactly("denied-repartition");
  }

  private static TopicDescription topic(String name, Set<AclOperation> rights) {
    return new TopicDescription(name, false, List.of(), rights);
  }
}
