package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java blocks of the library's page, one after another, as one program. */
class LibraryExamplesTest {
  private static final String PROGRAM =
      """
      import io.medley.solvers.*;
      import io.medley.solvers.catalog.*;
      import io.medley.solvers.objective.*;
      import io.medley.solvers.personal.*;
      import java.util.*;

      public class Examples {
        public static void run(List<Object> printed) {
          %s
        }
      }
      """;

  @Test
  void eachExamplePrintsWhatItsCommentSays(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of(System.getProperty("medley.root"), "docs/library.md"));
    String code = String.join("", found("(?s)```java\n(.*?)```", page));
    Path source = folder.resolve("Examples.java");
    Files.writeString(source, PROGRAM.formatted(code.replace("System.out.println", "printed.add")));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, "-proc:none", "-cp", classesOfSolvers(), source.toString());
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();

    List<Object> printed = new ArrayList<>();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Selector.class.getClassLoader())) {
      loader.loadClass("Examples").getMethod("run", List.class).invoke(null, printed);
    }

    assertThat(printed.stream().map(String::valueOf).toList())
        .isNotEmpty()
        .isEqualTo(found("println.*; // (.*)", code));
  }

  private static String classesOfSolvers() throws Exception {
    return Path.of(Selector.class.getProtectionDomain().getCodeSource().getLocation().toURI())
        .toString();
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(one -> one.group(1)).toList();
  }
}
