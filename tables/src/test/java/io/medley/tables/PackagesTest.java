package io.medley.tables;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class PackagesTest {
  private static final String TOP = "io.medley.tables";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(TOP);

  @Test
  void thePackagesDependInOneDirection() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("sources")
        .definedBy(TOP)
        .layer("formats")
        .definedBy(TOP + ".[delimited|json|movielens|npy|parquet|excel]")
        .layer("columns")
        .definedBy(TOP + ".columns")
        .layer("table")
        .definedBy(TOP + ".table")
        .layer("text")
        .definedBy(TOP + ".text")
        .layer("input")
        .definedBy(TOP + ".input")
        .whereLayer("formats")
        .mayOnlyAccessLayers("columns", "table", "text", "input")
        .whereLayer("columns")
        .mayOnlyAccessLayers("table", "input")
        .whereLayer("table")
        .mayOnlyAccessLayers("input")
        .whereLayer("text")
        .mayOnlyAccessLayers("input")
        .whereLayer("input")
        .mayNotAccessAnyLayer()
        .check(CLASSES);
  }
}
