package io.medley.solvers;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The definition of one selection option: its name, type, default and check. {@link OptionKeys}
 * holds them all.
 *
 * @param <T> the type of its value
 */
public final class OptionKey<T extends @Nullable Object> {
  /** The placeholder of an option whose values are labels, which a catalogue may lack. */
  private static final String LABEL = "LABEL";

  private final int index;
  private final String name;
  private final String placeholder;
  private final @Nullable T defaultValue;
  private final Function<Object, T> copy;
  private final UnaryOperator<T> readOnly;
  private Consumer<T> check = value -> {};
  private @Nullable String help;
  private List<String> choices = List.of();

  private OptionKey(
      String name,
      String placeholder,
      @Nullable T defaultValue,
      Function<Object, T> copy,
      UnaryOperator<T> readOnly) {
    this.name = name;
    this.placeholder = placeholder;
    this.defaultValue = defaultValue;
    this.copy = copy;
    this.readOnly = readOnly;
    index = OptionKeys.register(this);
  }

  /** One number, name or truth value. A null default means that the option is off until given. */
  static <T extends @Nullable Object> OptionKey<T> single(
      String name, String placeholder, Class<T> type, @Nullable T defaultValue) {
    return new OptionKey<>(name, placeholder, defaultValue, type::cast, value -> value);
  }

  /** Labels, kept sorted. */
  static OptionKey<Set<String>> labels(String name) {
    return names(name, LABEL);
  }

  /** A count for each of some labels, in label order. */
  static OptionKey<Map<String, Integer>> labelCounts(String name) {
    return map(name, LABEL + "=N");
  }

  /** A value for each of some names, which are kept sorted. */
  @SuppressWarnings("unchecked")
  static <V> OptionKey<Map<String, V>> map(String name, String placeholder) {
    return new OptionKey<>(
        name,
        placeholder,
        Map.of(),
        given -> new TreeMap<>((Map<String, V>) given),
        Collections::unmodifiableMap);
  }

  /** Names, such as ids, kept sorted. */
  static OptionKey<Set<String>> names(String name, String placeholder) {
    return new OptionKey<>(
        name,
        placeholder,
        Set.of(),
        given -> new TreeSet<>(texts(given)),
        Collections::unmodifiableSet);
  }

  /** Ids of items, in the order given. */
  static OptionKey<Set<String>> orderedIds(String name) {
    return new OptionKey<>(
        name,
        "ID",
        Set.of(),
        given -> new LinkedHashSet<>(texts(given)),
        Collections::unmodifiableSet);
  }

  /** Adds a check that throws {@link InvalidValueException}. It is never given null. */
  OptionKey<T> checkedBy(Consumer<T> another) {
    check = check.andThen(another);
    return this;
  }

  /** Adds a check whose refusal reads "NAME must be RANGE, not VALUE". */
  OptionKey<T> mustBe(String range, Predicate<T> holds) {
    return checkedBy(
        value -> {
          if (!holds.test(value)) {
            throw InvalidValueException.outOfRange(
                name, name + " must be " + range + ", not " + value);
          }
        });
  }

  /** Gives the flag a help text of its own, where the record's description would not do. */
  OptionKey<T> help(String text) {
    help = text;
    return this;
  }

  /** Lists the names that the option takes, for the flag's help and a shell's completion. */
  OptionKey<T> offering(List<String> names) {
    choices = List.copyOf(names);
    return help(String.join(", ", names));
  }

  /** The name of the field in a feed, and so in JSON. The flag is this name with dashes. */
  public String name() {
    return name;
  }

  /** The value when none is given. */
  public @Nullable T defaultValue() {
    return defaultValue;
  }

  /** What stands for the value in the command line's help, such as {@code N}. */
  @Internal
  public String placeholder() {
    return placeholder;
  }

  /** The flag's help text, or null if it is the description of the record's field. */
  @Internal
  public @Nullable String help() {
    return help;
  }

  /** The names that the option takes; empty if its value is no name. */
  @Internal
  public List<String> choices() {
    return choices;
  }

  /** Whether the value is a set of labels, or a map from labels. */
  @Internal
  public boolean holdsLabels() {
    return placeholder.startsWith(LABEL);
  }

  @Override
  public String toString() {
    return name;
  }

  /** Its place in {@link OptionKeys#all}, and in the arrays that hold values. */
  int index() {
    return index;
  }

  /** A copy that a builder may add to. Null gives the default. */
  @Nullable T copyOf(@Nullable Object given) {
    Object value = given == null ? defaultValue : given;
    return value == null ? null : copy.apply(value);
  }

  /** A copy that has passed the check and cannot be changed. */
  @Nullable T checked(@Nullable Object given) {
    T value = copyOf(given);
    if (value == null) {
      return null;
    }
    check.accept(value);
    return readOnly.apply(value);
  }

  @SuppressWarnings("unchecked")
  private static Collection<String> texts(Object given) {
    return (Collection<String>) given;
  }
}
