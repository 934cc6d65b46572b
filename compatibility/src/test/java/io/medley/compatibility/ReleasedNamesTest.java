package io.medley.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.medley.app.Main;
import io.medley.server.settings.Settings;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The release's flags, settings and schemas, read from the release itself. */
class ReleasedNamesTest {
  private static final String SETTINGS = "io.medley.app.settings.";

  private Build release;

  @BeforeEach
  void findTheRelease() throws Exception {
    release = Build.release(Build.LAST);
  }

  @Test
  void everyCommandKeepsItsFlagsAndNeedsNoNewOne() throws Exception {
    Set<String> released = factsOf(new CommandLine(release.type(Build.MAIN)));

    assertThat(released).contains("medley feed set --max-changes takes 1 value");
    assertThat(factsOf(Main.commandLine())).containsAll(released);
  }

  @Test
  void everySettingIsStillAccepted(@TempDir Path folder) throws Exception {
    Set<String> names = new TreeSet<>();
    names.addAll(constant(SETTINGS + "Settings", "OWN"));
    names.addAll(constant(SETTINGS + "KnownNames", "REGISTRY"));
    names.addAll(constant("io.medley.topology.TopologySettings", "NAMES"));
    names.addAll(List.of("bootstrap.servers", "schema.registry.url", "serde.class"));
    Path file = folder.resolve("all.properties");
    Files.write(file, names.stream().map(name -> name + "=1").toList());

    assertThat(names).contains("http.port", "history.limit", "bearer.auth.token");
    assertThatCode(() -> Settings.load(file, Map.of())).doesNotThrowAnyException();
  }

  @Test
  void theServicesSettingsKeepTheirDefaults() throws Exception {
    Class<?> type = release.type(SETTINGS + "Settings");
    Object defaults = type.getMethod("defaults").invoke(null);

    for (String name : constant(SETTINGS + "Settings", "OWN")) {
      assertThat(Settings.defaults().text(name))
          .as(name)
          .isEqualTo(type.getMethod("text", String.class).invoke(defaults, name));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Item",
        "Feed",
        "Feedback",
        "Selection",
        "SelectedItem",
        "LimitUse",
        "Reason",
        "CatalogSettings"
      })
  void aRecordKeepsItsFieldsAndIsReadInBothDirections(String record) throws Exception {
    Schema released = schema(release, record);
    Schema today = schema(Build.today(), record);

    assertThat(fields(today)).startsWith(fields(released).toArray(String[]::new));
    assertThat(incompatibilities(today, released)).isEmpty();
    assertThat(incompatibilities(released, today)).isEmpty();
  }

  private static Set<String> factsOf(CommandLine command) {
    Set<String> facts = new TreeSet<>();
    describe(command, facts);
    return facts;
  }

  private static void describe(CommandLine command, Set<String> facts) {
    String name = command.getCommandSpec().qualifiedName();
    long required = command.getCommandSpec().args().stream().filter(ArgSpec::required).count();
    // So that a command may come to need fewer arguments, but never more.
    for (long given = required; given <= 3; given++) {
      facts.add(name + " needs at most " + given + " arguments");
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(argument -> facts.add(name + " has an argument at " + argument.index().min()));
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        facts.add(name + " " + flag + " takes " + option.arity().min() + " value");
        if (option.isMultiValue()) {
          facts.add(name + " " + flag + " is repeatable");
        }
        if (option.completionCandidates() != null) {
          option
              .completionCandidates()
              .forEach(value -> facts.add(name + " " + flag + " " + value));
        }
      }
    }
    command.getSubcommands().values().forEach(subcommand -> describe(subcommand, facts));
  }

  @SuppressWarnings("unchecked")
  private Collection<String> constant(String type, String name) throws Exception {
    Field field = release.type(type).getDeclaredField(name);
    field.setAccessible(true);
    return (Collection<String>) field.get(null);
  }

  private static Schema schema(Build build, String record) throws Exception {
    return (Schema) build.type("io.medley.schemas." + record).getField("SCHEMA$").get(null);
  }

  private static List<String> fields(Schema record) {
    return record.getFields().stream()
        .map(field -> field.name() + ": " + field.schema().getName() + " = " + defaultOf(field))
        .toList();
  }

  private static Object defaultOf(Schema.Field field) {
    return field.defaultVal() == Schema.NULL_VALUE ? "null" : field.defaultVal();
  }

  private static List<?> incompatibilities(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }
}
