package io.medley.app.api;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ApiPackagesTest {
  private static final String API = "io.medley.app.api";

  @Test
  void routesUseTheTransportAndThePublishedSetsAndNothingPointsBack() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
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
