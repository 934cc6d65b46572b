package io.medley.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses MEDLEY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("io.medley");

  @Test
  void modulesDependInOneDirection() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("solvers")
        .definedBy("io.medley.solvers..")
        .layer("trees")
        .definedBy("io.medley.trees..")
        .layer("search")
        .definedBy("io.medley.search..")
        .layer("expressions")
        .definedBy("io.medley.expressions..")
        .layer("schemas")
        .definedBy("io.medley.schemas..")
        .layer("embedders")
        .definedBy("io.medley.embedders..")
        .layer("tables")
        .definedBy("io.medley.tables..")
        .layer("topology")
        .definedBy("io.medley.topology..")
        .layer("server")
        .definedBy("io.medley.server..")
        .layer("experiments")
        .definedBy("io.medley.experiments..")
        .layer("app")
        .definedBy("io.medley.app..")
        .whereLayer("solvers")
        .mayNotAccessAnyLayer()
        .whereLayer("trees")
        .mayOnlyAccessLayers("solvers")
        .whereLayer("trees")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("expressions")
        .mayOnlyAccessLayers("solvers")
        .whereLayer("expressions")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("search")
        .mayOnlyAccessLayers("solvers")
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("embedders")
        .mayNotAccessAnyLayer()
        .whereLayer("tables")
        .mayOnlyAccessLayers("solvers", "schemas", "embedders")
        .whereLayer("topology")
        .mayOnlyAccessLayers("solvers", "search", "schemas", "embedders", "tables")
        .whereLayer("server")
        .mayOnlyBeAccessedByLayers("app")
        .whereLayer("experiments")
        .mayOnlyBeAccessedByLayers("app")
        .whereLayer("app")
        .mayNotBeAccessedByAnyLayer()
        .check(MEDLEY);
  }

  @Test
  void solversNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("io.medley.solvers..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "io.medley.solvers..", "java..", "jdk.incubator.vector..", "org.jspecify..")
        .check(MEDLEY);
  }

  /** The jar's own classes would overwrite a library that another process has loaded. */
  @Test
  void nothingUsesLightGbmsOwnLoader() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.github.metarank..")
        .check(MEDLEY);
  }

  @Test
  void onlyTheExpressionsKnowCel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.medley.expressions..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.cel..")
        .check(MEDLEY);
  }

  @Test
  void onlyTheSearchKnowsLucene() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.medley.search..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.lucene..")
        .check(MEDLEY);
  }

  @Test
  void onlyTheEmbeddersKnowOnnxRuntime() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.medley.embedders..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.onnxruntime..")
        .check(MEDLEY);
  }

  @Test
  void aConsumerOfTheSchemasNeedsNoKafkaStreams() {
    noClasses()
        .that()
        .resideInAPackage("io.medley.schemas..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka.streams..", "org.rocksdb..")
        .check(MEDLEY);
  }

  @Test
  void selectingFromAFileNeedsNoKafka() {
    noClasses()
        .that()
        .resideInAnyPackage("io.medley.tables..", "io.medley.app.select..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..")
        .check(MEDLEY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"solvers", "solvers.personal", "schemas", "tables", "server", "app"})
  void thePackagesBeneathATopFormNoCycle(String top) {
    slices().matching("io.medley." + top + ".(*)..").should().beFreeOfCycles().check(MEDLEY);
  }
}
