package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of docs/tutorial.md in order, against the shared service. Each line of a text
 * block must be in what the last command before it printed.
 */
@Timeout(600)
class TutorialTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|text)\n(.*?)```");
  private static final String LAUNCHER = "./medley ";

  @TempDir Path folder;

  @Test
  void theTutorialGoesFromATableToALivePersonalFeed() throws Exception {
    Prerequisites.program("curl", "--version");
    String page = Files.readString(Path.of(System.getProperty("medley.root"), "docs/tutorial.md"));
    List<MatchResult> blocks = BLOCK.matcher(page).results().toList();
    assertThat(blocks).hasSizeGreaterThan(10);

    String printed = "";
    for (MatchResult block : blocks) {
      String text = block.group(2);
      if (block.group(1).equals("text")) {
        assertThat(singleSpaced(printed)).contains(singleSpaced(text).lines().toList());
      } else {
        for (String command : text.contains("<<") ? List.of(text) : text.lines().toList()) {
          printed = run(command);
        }
      }
    }
  }

  /** Medley's own commands run in this process, which spares each the start of a JVM. */
  private String run(String command) throws Exception {
    Deployment service = Deployment.embedded();
    if (!command.startsWith(LAUNCHER)) {
      return shell(command.replace("http://127.0.0.1:8080", service.http()));
    }
    Object[] arguments =
        shell("printf '%s\\n' " + command.substring(LAUNCHER.length()))
            .lines()
            .map(word -> word.endsWith(".csv") ? folder.resolve(word) : word)
            .toArray();
    if (!arguments[0].equals("select")) {
      return service.medley(arguments);
    }
    Cli result = Cli.run(arguments);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  private String shell(String script) throws Exception {
    return Prerequisites.execute("cd '" + folder + "'\n" + script, "bash", "-e");
  }

  private static String singleSpaced(String text) {
    return text.replaceAll(" +", " ");
  }
}
