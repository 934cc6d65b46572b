package io.medley.topology.sources;

import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.schemas.Topics;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.tables.columns.ColumnOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The settings {@code source.NAME.*} of one source, checked.
 *
 * @param flags the column flags of {@code load}, word by word
 * @param event what each row of feedback is, such as a purchase; no column then names the event
 */
@Internal
public record Source(
    String name, String topic, String catalog, List<String> flags, @Nullable String event) {
  // Settings files keep quotes, so a column's name can hold a space, as in a shell.
  private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*\"|'[^']*'|[^\\s])+");
  private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");

  /**
   * Reads and checks a source's settings.
   *
   * @param settings gives a setting by its whole name, or empty text
   */
  public static Source named(String name, UnaryOperator<String> settings, Topics own) {
    String prefix = "source." + name + ".";
    String catalog = settings.apply(prefix + "catalog");
    String event = settings.apply(prefix + "event");
    try {
      Source source =
          new Source(
              name,
              checkedTopic(settings.apply(prefix + "topic"), own),
              new Key(catalog.isEmpty() ? name : catalog, "item").catalog(),
              words(settings.apply(prefix + "flags")),
              event.isEmpty() ? null : FeedbackRules.eventName(event));
      source.options().decimalMark();
      return source;
    } catch (IllegalArgumentException | CommandLine.ParameterException e) {
      throw new IllegalArgumentException(prefix + "*: " + e.getMessage(), e);
    }
  }

  /** The flags, with these after them. */
  ColumnOptions options(String... more) {
    List<String> all = new ArrayList<>(flags);
    all.addAll(List.of(more));
    if (event != null) {
      all.add("--event-column=none");
    }
    ColumnOptions options = new ColumnOptions();
    new CommandLine(options)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(all.toArray(String[]::new));
    return options;
  }

  /** All that bears on what a row becomes. When it changes, the rows are read again. */
  List<String> meaning() {
    List<String> meaning = new ArrayList<>(List.of(catalog, event == null ? "" : event));
    meaning.addAll(flags);
    return meaning;
  }

  /** A source that has left the settings, from the {@link #meaning} that it stored. */
  static Source removed(String name, List<String> meaning) {
    String event = meaning.get(1);
    return new Source(
        name,
        "",
        meaning.get(0),
        meaning.subList(2, meaning.size()),
        event.isEmpty() ? null : event);
  }

  boolean isRemoved() {
    return topic.isEmpty();
  }

  /** What stands for a file's name in messages. */
  public String title() {
    return "source " + name;
  }

  private static String checkedTopic(String topic, Topics own) {
    if (!topic.matches("[A-Za-z0-9._-]{1,249}")) {
      throw new IllegalArgumentException(
          "topic must be the name of one topic, not " + Text.quoted(topic));
    } else if (own.inputs().contains(topic)
        || List.of(own.selections(), own.deadLetters()).contains(topic)) {
      throw new IllegalArgumentException(topic + " is one of Medley's own topics");
    }
    return topic;
  }

  private static List<String> words(String text) {
    return WORD.matcher(text)
        .results()
        .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
        .toList();
  }
}
