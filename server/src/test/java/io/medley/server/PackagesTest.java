package io.medley.server;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class PackagesTest {
  private static final String API = "io.medley.server";

  @Test
  void routesUseTheTransportAndThePublishedSetsAndNothingPointsBack() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy(API)
        .layer("routes")
        .definedBy(API + ".routes")
        .layer("transport")
        .definedBy(API + ".transport")
        .layer("published")
        .definedBy(API + ".published")
        .whereLayer("routes")
        .mayOnlyAccessLayers("transport", "published")
        .whereLayer("transport")
        .mayNotAccessAnyLayer()
        .whereLayer("published")
        .mayNotAccessAnyLayer()
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(API));
  }
}
