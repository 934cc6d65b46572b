package io.medley.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.junit.jupiter.api.Test;
import org.rocksdb.RocksDBException;

class FailuresTest {
  private static final String NO_SPACE = "While appending to /data/7.sst: No space left on device";

  @Test
  void aFullDiskUnderAStoreIsNamedWithItsRemedy() {
    Exception store = new ProcessorStateException("Error putting", new RocksDBException(NO_SPACE));

    assertThat(report(new KafkaException("processing has stopped", store), 1))
        .isEqualTo("medley: the disk is full; make room and start again (" + NO_SPACE + ")");
  }

  @Test
  void badInputThatQuotesTheSystemsWordsIsNoFullDisk() {
    assertThat(report(new IllegalArgumentException("no label 'No space left on device'"), 2))
        .isEqualTo("medley: no label 'No space left on device'");
  }

  @Test
  void aMissingRightPointsToTheListOfRights() {
    Exception denied = GroupAuthorizationException.forGroupId("medley");

    assertThat(report(new KafkaException("processing has stopped", denied), 1))
        .contains("access group: medley", "docs/operations.md lists the rights");
  }

  private static String report(Throwable thrown, int exitCode) {
    StringWriter err = new StringWriter();
    assertThat(Failures.report(thrown, false, new PrintWriter(err))).isEqualTo(exitCode);
    return err.toString().strip();
  }
}
