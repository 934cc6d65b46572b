package io.medley.topology;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackagesTest {
  private static final String TOP = "io.medley.topology";

  /** A package may use those with a smaller number. */
  private static final Map<String, Integer> LAYERS =
      Map.ofEntries(
          Map.entry("store", 1),
          Map.entry("schedule", 1),
          Map.entry("learning", 2),
          Map.entry("embedding", 2),
          Map.entry("plan", 3),
          Map.entry("intake", 4),
          Map.entry("shown", 4),
          Map.entry("view", 5),
          Map.entry("sources", 5),
          Map.entry("publish", 6),
          Map.entry("items", 7),
          Map.entry("users", 7),
          Map.entry("feeds", 8),
          Map.entry("training", 8),
          Map.entry("split", 9),
          Map.entry("shard", 10));

  /** The types at the top that the packages may use. They, in turn, may use no package. */
  private static final Set<String> FOUNDATIONS =
      Set.of("TopologySettings", "Conversions", "Retention", "Variants", "FeedVariants");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages(TOP);

  @Test
  void dependenciesRunOneWay() {
    List<Dependency> between =
        CLASSES.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> use.getTargetClass().getPackageName().startsWith(TOP))
            .filter(use -> !folder(use.getTargetClass()).equals(folder(use.getOriginClass())))
            .toList();

    assertThat(between).isNotEmpty();
    assertThat(
            between.stream()
                .filter(use -> layer(use.getOriginClass()) <= layer(use.getTargetClass())))
        .isEmpty();
  }

  @Test
  void whatIsPublicBeneathTheTopIsMarkedInternal() {
    classes()
        .that()
        .resideOutsideOfPackage(TOP)
        .and()
        .areTopLevelClasses()
        .and()
        .arePublic()
        .should()
        .beAnnotatedWith(Internal.class)
        .check(CLASSES);
  }

  @Test
  void theManualShowsEveryFolder() throws IOException {
    String manual = Files.readString(Path.of("../docs/architecture.md"));
    try (Stream<Path> files = Files.list(Path.of("src/main/java/io/medley/topology"))) {
      assertThat(files.filter(Files::isDirectory).map(folder -> folder.getFileName().toString()))
          .containsExactlyInAnyOrderElementsOf(LAYERS.keySet())
          .allMatch(name -> manual.contains("| `" + name + "` |"));
    }
  }

  private static String folder(JavaClass type) {
    return type.getPackageName().substring(TOP.length()).replaceFirst("^(\\.\\w+).*", "$1");
  }

  private static int layer(JavaClass type) {
    String name =
        type.getBaseComponentType().getName().substring(TOP.length() + 1).split("[.$]", -1)[0];
    return FOUNDATIONS.contains(name) ? 0 : LAYERS.getOrDefault(name, Integer.MAX_VALUE);
  }
}
