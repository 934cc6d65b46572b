package io.medley.app.files;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class FilesArchitectureTest {
  private static final String FILES = "io.medley.app.files";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(FILES);

  @Test
  void thePackagesDependInOneDirection() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("sources")
        .definedBy(FILES)
        .layer("formats")
        .definedBy(FILES + ".[delimited|json|movielens|npy|parquet|excel]")
        .layer("columns")
        .definedBy(FILES + ".columns")
        .layer("table")
        .definedBy(FILES + ".table")
        .layer("text")
        .definedBy(FILES + ".text")
        .layer("input")
        .definedBy(FILES + ".input")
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

  @Test
  void theFormatsFormNoCycle() {
    slices().matching(FILES + ".(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
