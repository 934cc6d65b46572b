package io.medley.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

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
        .layer("schemas")
        .definedBy("io.medley.schemas..")
        .layer("embedders")
        .definedBy("io.medley.embedders..")
        .layer("topology")
        .definedBy("io.medley.topology..")
        .layer("app")
        .definedBy("io.medley.app..")
        .whereLayer("solvers")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("embedders")
        .mayNotAccessAnyLayer()
        .whereLayer("topology")
        .mayOnlyAccessLayers("solvers", "schemas", "embedders")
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
        .resideInAnyPackage("io.medley.app.files..", "io.medley.app.select..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..")
        .check(MEDLEY);
  }

  @Test
  void theAppsPackagesFormNoCycle() {
    slices().matching("io.medley.app.(*)..").should().beFreeOfCycles().check(MEDLEY);
  }
}
