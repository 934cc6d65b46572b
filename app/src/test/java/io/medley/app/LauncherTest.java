package io.medley.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real launcher in an empty checkout, with scripts standing in for Maven and Java. */
class LauncherTest {
  @TempDir Path temp;
  private Path checkout;

  @BeforeEach
  void layOutACheckout() throws IOException {
    checkout = temp.toRealPath().resolve("a checkout");
    for (String module :
        List.of(
            "solvers",
            "expressions",
            "trees",
            "search",
            "schemas",
            "embedders",
            "tables",
            "topology",
            "server",
            "experiments",
            "app")) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.createFile(checkout.resolve(module + "/pom.xml"));
    }
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createDirectory(checkout.resolve(".mvn"));

    Files.copy(Path.of(System.getProperty("medley.root"), "medley"), checkout.resolve("medley"));
    script("java", "printf '%s\\n' \"$@\"");
    script(
        "mvn",
        """
        echo built >>builds
        echo chatter
        sleep 0.3
        mkdir -p app/target/quick
        touch app/target/quick/medley-app-1.jar
        printf /a/library.jar >app/target/quick/classpath
        """);
  }

  @Test
  void twoLaunchersAtOnceShareOneBuild() throws Exception {
    Process first = launch("select", "my films.csv");
    Process second = launch("watch");

    assertThat(output(first))
        .endsWith("select\nmy films.csv\n")
        .contains("jdk.incubator.vector")
        .doesNotContain("chatter");
    assertThat(output(second)).contains("/a/library.jar");
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);
  }

  @Test
  void aNewerSourceIsBuiltBesideTheJarsInUse() throws Exception {
    String before = output(launch("run"));
    assertThat(output(launch("run"))).isEqualTo(before);

    Path source = Files.createFile(checkout.resolve("solvers/src/main/New.java"));
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));

    assertThat(output(launch("run"))).isNotEqualTo(before);
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(2);
  }

  @Test
  void aFailedBuildShowsMavensWordsAndRunsNothing() throws Exception {
    script("mvn", "echo no compiler; exit 1");

    Process launcher = launch("run");

    assertThat(new String(launcher.getErrorStream().readAllBytes(), UTF_8)).contains("no compiler");
    assertThat(launcher.getInputStream().readAllBytes()).isEmpty();
    assertThat(launcher.waitFor()).isEqualTo(1);
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.createDirectories(temp.resolve("bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private Process launch(String... args) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("bash", checkout.resolve("medley").toString());
    builder.command().addAll(List.of(args));
    builder.environment().put("JAVA_HOME", temp.toString());
    builder.environment().put("PATH", temp.resolve("bin") + ":" + System.getenv("PATH"));
    return builder.start();
  }

  private static String output(Process process) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }
}
