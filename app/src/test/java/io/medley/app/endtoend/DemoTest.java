package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DemoTest {
  private static final Pattern WITHDRAWN_THEN_REPLACED =
      Pattern.compile(">>> ([^\\n]+) is withdrawn.*  out: [^\\n]*\\1", Pattern.DOTALL);

  @Test
  @Timeout(240)
  void keepsChangingTheSampleAndPrintsEachNewSet() throws Exception {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    FutureTask<Integer> demo =
        new FutureTask<>(
            () ->
                Main.run(
                    new PrintWriter(out, true),
                    new PrintWriter(err, true),
                    "demo",
                    "--pace=300ms"));
    Thread thread = new Thread(demo);
    thread.start();

    try {
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> demo.isDone() || WITHDRAWN_THEN_REPLACED.matcher(out.toString()).find());
    } finally {
      thread.interrupt();
    }

    assertThat(demo.get()).as(err.toString()).isZero();
    assertThat(err.toString()).contains("sample", "model-labelled", "generated");
    assertThat(out.toString())
        .startsWith("ready kafka=")
        .contains("films/front-page, version 1", "films/family-night, version 1")
        .containsPattern(WITHDRAWN_THEN_REPLACED);
  }
}
