package io.medley.server.cluster;

import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class TopicRightsTest {
  @Test
  void aRightIsLackingOnlyWhereTheBrokerListsOthers() {
    assertThat(TopicRights.isKnownToLack(Set.of(READ), DELETE)).isTrue();
    assertThat(TopicRights.isKnownToLack(Set.of(READ, DELETE), DELETE)).isFalse();
    assertThat(TopicRights.isKnownToLack(Set.of(), DELETE)).isFalse();
    assertThat(TopicRights.isKnownToLack(null, DELETE)).isFalse();
  }
}
