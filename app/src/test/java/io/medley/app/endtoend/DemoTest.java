package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class DemoTest {
  private static final Pattern WITHDRAWN_THEN_REPLACED =
      Pattern.compile(">>> ([^\\n]+) is withdrawn.*  out: [^\\n]*\\1", Pattern.DOTALL);
  private static final Pattern LIKED_THEN_REPLACED =
      Pattern.compile(
          ">>> user (viewer-.) likes ([^\\n]+)\\n.*for-you/\\1, [^\\n]+\\s+out: [^\\n]*\\2",
          Pattern.DOTALL);

  private static Predicate<Pattern> shownIn(String output) {
    return pattern -> pattern.matcher(output).find();
  }

  @Test
  @Timeout(600)
  void keepsChangingTheSampleAndPrintsEachNewSetAndLeavesNothingBehind(@TempDir Path temp)
      throws Exception {
    Path out = temp.resolve("out");
    Process demo = Deployment.launch(temp, List.of("demo", "--pace=300ms"));
    try {
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  !demo.isAlive()
                      || Stream.of(WITHDRAWN_THEN_REPLACED, LIKED_THEN_REPLACED)
                          .allMatch(shownIn(Files.readString(out))));
      demo.destroy();
      assertThat(demo.waitFor()).as(Files.readString(temp.resolve("err"))).isZero();
    } finally {
      demo.destroyForcibly();
    }

    assertThat(Files.readString(temp.resolve("err")))
        .contains("sample", "model-labelled", "generated");
    assertThat(Files.readString(out))
        .startsWith("ready kafka=")
        .contains("films/front-page, version 1", "films/family-night, version 1")
        .contains("among this user's candidates")
        .contains("--where 'item.year < 1960'", "#catalog=films&view=page&user=viewer-1")
        .contains("--variants", "#catalog=films&feed=for-you")
        .containsPattern(LIKED_THEN_REPLACED)
        .containsPattern(WITHDRAWN_THEN_REPLACED);
    assertThat(temp).isDirectoryNotContaining("glob:**/medley-demo*");
  }
}
