package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/consuming.md as they are written, but for the ports. */
@Timeout(600)
class ConsumingExamplesTest {
  private static final Pattern OF_SCHEMAS =
      Pattern.compile(
          ".*/(schemas/target/.*|(avro|kafka-clients|jackson-(core|databind|annotations)|slf4j-api"
              + "|commons-compress|zstd-jni|lz4-java|snappy-java)-\\d[^/]*\\.jar)");
  private static final String SET = "\\[.*(tea.*Mocha|Mocha.*tea).*]";

  private static String curlOutput;

  @TempDir Path temp;

  @BeforeAll
  static void runCurl() throws Exception {
    Prerequisites.program("curl", "--version");
    curlOutput = Prerequisites.execute(example("sh"), "bash", "-e");
  }

  @Test
  void curlAloneAddsItemsDefinesAFeedSendsFeedbackAndReadsTheSet() throws IOException {
    assertThat(curlOutput)
        .startsWith("{\"accepted\":3}" + "{\"accepted\":1}".repeat(3) + "{\"catalog\":\"shop\"");
    new Http(Deployment.embedded().http(), null)
        .until(
            "/api/selections/shop/home?user=u1",
            set -> set.hasNonNull("user") && Http.ids(set).contains("white"));
  }

  @Test
  void curlAloneAsksForSimilarItemsABasketItsOwnCandidatesANextPageAndASearch() throws Exception {
    String answers = Prerequisites.execute(example("sh", 2), "bash", "-e");

    assertThat(answers.lines().map(line -> Set.copyOf(Http.ids(Http.json(line)))))
        .containsExactly(
            Set.of("white"),
            Set.of("white", "cocoa"),
            Set.of("white", "cocoa"),
            Set.of("cocoa"),
            Set.of("rye"));
  }

  @Test
  void pythonFollowsTheEvents() throws Exception {
    Prerequisites.program("python3", "--version");
    assertPrints("\\d+ " + SET, "python3", "-c", example("python"));
  }

  @Test
  void javaReadsTheTopicWithTheSchemasLibraryAlone() throws Exception {
    String classpath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(OF_SCHEMAS.asMatchPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    Path source = Files.writeString(temp.resolve("Storefront.java"), example("java"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    assertPrints(
        "shop/home " + SET, java, "-XX:TieredStopAtLevel=1", "-cp", classpath, source.toString());
  }

  private void assertPrints(String line, String... command) throws IOException {
    Path out = temp.resolve("out");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(out.toFile()).start();
    try {
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  !process.isAlive()
                      || Files.readAllLines(out).stream().anyMatch(each -> each.matches(line)));
      assertThat(Files.readAllLines(out)).anyMatch(each -> each.matches(line));
    } finally {
      process.destroyForcibly();
    }
  }

  private static String example(String language) throws IOException {
    return example(language, 1);
  }

  private static String example(String language, int number) throws IOException {
    Deployment service = Deployment.embedded();
    String page = Files.readString(Path.of(System.getProperty("medley.root"), "docs/consuming.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page);
    for (int found = 0; found < number; found++) {
      assertThat(block.find()).isTrue();
    }
    return block
        .group(1)
        .replace("http://127.0.0.1:8080", service.http())
        .replace("http://127.0.0.1:8081", service.registry())
        .replace("127.0.0.1:9092", service.kafka());
  }
}
