package io.medley.server.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.tables.Printable;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** Reads settings from where users put them. No message repeats a value: it may be a secret. */
final class SettingsReader {
  private static final String VARIABLE_PREFIX = "MEDLEY_";

  // Kubernetes sets these for any service whose name starts with "medley".
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*_(SERVICE_(HOST|PORT.*)|PORT_\\d+_.*)=.*|.*_PORT=(tcp|udp)://.*");

  private SettingsReader() {}

  static Map<String, String> file(Path file) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + ": no such settings file");
    }
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text(file)));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": write each backslash in a value twice", e);
    }
    Map<String, String> values = new TreeMap<>();
    properties
        .stringPropertyNames()
        .forEach(name -> values.put(name, properties.getProperty(name)));
    KnownNames known = new KnownNames(values.keySet());
    values.forEach(
        (name, value) -> {
          if (!known.contains(name)) {
            throw new IllegalArgumentException(file + ": " + unknown(name, value, known));
          }
        });
    return values;
  }

  static Map<String, String> environment(Map<String, String> variables) {
    Map<String, String> values = new TreeMap<>();
    variables.forEach(
        (variable, value) -> {
          if (variable.startsWith(VARIABLE_PREFIX)
              && !SERVICE_LINK.matcher(variable + "=" + value).matches()) {
            String name = variable.substring(VARIABLE_PREFIX.length());
            values.put(name.toLowerCase(Locale.ROOT).replace('_', '.'), value);
          }
        });
    if (!values.isEmpty()) {
      KnownNames known = new KnownNames(values.keySet());
      values.keySet().removeIf(name -> isForeign(name, known));
    }
    return values;
  }

  /**
   * Scripts have variables of their own, such as MEDLEY_HOME, so only a likely misspelling is an
   * error.
   */
  private static boolean isForeign(String name, KnownNames known) {
    if (known.contains(name)) {
      return false;
    }
    Optional<String> meant = known.nearest(name);
    if (meant.isPresent()) {
      throw new IllegalArgumentException(
          variable(name) + " is not a setting; did you mean " + variable(meant.get()) + "?");
    }
    LoggerFactory.getLogger(SettingsReader.class)
        .warn("{} is not a setting; ignored", variable(name));
    return true;
  }

  private static String unknown(String name, String value, KnownNames known) {
    Optional<String> meant = known.nearest(name);
    if (meant.isPresent()) {
      return Printable.quoted(name) + " is not a setting; did you mean " + meant.get() + "?";
    }
    // A password that was wrapped onto a second line is parsed as a name, so do not print it.
    if (value.isEmpty() || !name.matches("[\\w.-]+")) {
      return "a line is not of the form name=value; a value that goes on needs \\ at the line's end";
    }
    return "%s is not a setting; see docs/configuration.md, or write %s%s to pass it to a plug-in"
        .formatted(Printable.quoted(name), Settings.CUSTOM, name);
  }

  private static String variable(String name) {
    return Printable.of(VARIABLE_PREFIX + name.toUpperCase(Locale.ROOT).replace('.', '_'));
  }

  private static String text(Path file) throws IOException {
    try {
      return Files.readString(file).replaceFirst("^\uFEFF", "");
    } catch (CharacterCodingException e) {
      return Files.readString(file, ISO_8859_1);
    }
  }
}
