package io.medley.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void helpListsTheCommands() {
    Cli help = Cli.run("--help");

    assertThat(help.exitCode()).isZero();
    assertThat(help.out()).contains("demo", "run", "load", "feed", "watch", "select");
    assertThat(Cli.run("feed", "set", "--help").out()).contains("--size", "--bootstrap-servers");
    assertThat(Cli.run("--version").out()).matches("medley \\d+\\.\\d+\\.\\S+\\R");
  }

  @Test
  void badUsageExitsWithTwoAndASuggestion() {
    Cli mistyped = Cli.run("wach");

    assertThat(mistyped.exitCode()).isEqualTo(2);
    assertThat(mistyped.err()).contains("medley watch");
    assertThat(mistyped.out()).isEmpty();
    assertThat(Cli.run().exitCode()).isEqualTo(2);
    assertThat(Cli.run("feed").exitCode()).isEqualTo(2);
  }

  @Test
  void badInputExitsWithTwoEvenFromAnotherThread() {
    assertThat(report(new ExecutionException(new IllegalArgumentException("line 3: no id"))))
        .isEqualTo("2 medley: line 3: no id");
  }

  @Test
  void aFailureExitsWithOneAndNamesItsCause() {
    assertThat(report(new UncheckedIOException(new AccessDeniedException("/data"))))
        .isEqualTo("1 medley: /data: permission denied");
    assertThat(report(new KafkaException("no producer", new IOException("no key store"))))
        .isEqualTo("1 medley: no producer: no key store");
    assertThat(report(new KafkaException("not sent", new IOException("down", new IOException()))))
        .isEqualTo("1 medley: not sent: down");
  }

  @Test
  void aMessageCannotSteerTheTerminal() {
    assertThat(report(new IllegalArgumentException("a\033[2Jb"))).doesNotContain("\033");
  }

  private static String report(Throwable problem) {
    StringWriter err = new StringWriter();
    return Failures.report(problem, false, new PrintWriter(err, true))
        + " "
        + err.toString().strip();
  }
}
