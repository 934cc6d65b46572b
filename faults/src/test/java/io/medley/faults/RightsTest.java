package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RightsTest {
  @Test
  void theManualsTableCanBeRead() throws IOException {
    assertThat(Rights.listedIn(Checkout.operationsManual()).granted())
        .extracting(right -> right.pattern().resourceType())
        .containsOnly(ResourceType.TOPIC, ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID);
  }

  @Test
  void aDeniedRequestAndAnUnusedRightAreBothReported(@TempDir Path folder) throws IOException {
    List<String> table =
        List.of("| Topic | `a.*` | Read, DescribeConfigs | why |", "| Group | `g` | Read | why |");
    Rights rights = Rights.listedIn(Files.write(folder.resolve("manual.md"), table));

    List<String> audit =
        List.of("ALLOWED READ TOPIC a.items", "ALLOWED READ GROUP g", "DENIED WRITE TOPIC a.items");

    assertThat(rights.mismatches(audit))
        .containsExactly("DENIED WRITE TOPIC a.items", "UNUSED DESCRIBE_CONFIGS TOPIC a.");
  }
}
