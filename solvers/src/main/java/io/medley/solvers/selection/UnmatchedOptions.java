package io.medley.solvers.selection;

import io.medley.solvers.Internal;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.catalog.LabelKey;
import io.medley.solvers.catalog.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds the labels and ids in some options that no item has. A mistyped limit would otherwise limit
 * nothing, unnoticed. An empty catalogue is said to lack nothing, as the shortfall tells of that.
 */
@Internal
public final class UnmatchedOptions {
  private static final int MOST_WARNINGS = 10;
  private static final int IDS_SHOWN = 3;
  private static final int QUOTED_LENGTH = 80;

  /** On each side of a label in the alphabet, so that a warning is quick in any catalogue. */
  private static final int LABELS_COMPARED = 1_000;

  /** A label, a prefix or an id that an option names in vain. */
  public record Unmatched(OptionKey<?> option, String value) {}

  private final List<Unmatched> all = new ArrayList<>();
  private final Supplier<NavigableSet<Label>> labels;

  /** For a catalogue of this size. Its labels are asked for only if the options name any. */
  public UnmatchedOptions(
      Options options, int size, Supplier<NavigableSet<Label>> labels, Predicate<String> hasItem) {
    this.labels = labels;
    if (size == 0) {
      return;
    }
    for (OptionKey<?> option : OptionKeys.all()) {
      if (option.holdsLabels()) {
        add(option, options, label -> matches(option, label, labels.get()));
      }
    }
    add(OptionKeys.EXCLUDE, options, hasItem);
    add(OptionKeys.PIN, options, hasItem);
  }

  /** Looks at the catalogue without a scan, on the thread that changes it. */
  public static UnmatchedOptions in(Catalog items, Options options) {
    return new UnmatchedOptions(options, items.size(), items::labels, items::contains);
  }

  public static UnmatchedOptions in(Snapshot items, Options options) {
    return new UnmatchedOptions(options, items.size(), items::labels, id -> items.get(id) != null);
  }

  /** Whether the options name a label or an id, which a catalogue could lack. */
  public static boolean namesAny(Options options) {
    return !new UnmatchedOptions(options, 1, TreeSet::new, id -> false).all().isEmpty();
  }

  /** Every label and prefix that the options name. */
  static List<Unmatched> labelsNamedIn(Options options) {
    return new UnmatchedOptions(options, 1, TreeSet::new, id -> true).all();
  }

  /** Whether some label is this one or, for a limit that ends in a star, starts with it. */
  public static boolean matches(OptionKey<?> option, String label, NavigableSet<Label> labels) {
    String key = LabelKey.of(label);
    boolean prefix = isPrefix(option, key);
    String sought = prefix ? withoutStar(key) : key;
    Label next = labels.ceiling(new Label(sought, ""));
    return next != null && (prefix ? next.key().startsWith(sought) : next.key().equals(sought));
  }

  public List<Unmatched> all() {
    return List.copyOf(all);
  }

  /** What to tell the user. Pins are left out, as a selection's own warnings tell of those. */
  public List<String> warnings() {
    return warnings(OptionKey::name);
  }

  /** As {@link #warnings()}, with each option called by another name, such as its flag. */
  public List<String> warnings(Function<OptionKey<?>, String> names) {
    List<String> warnings = new ArrayList<>();
    List<Unmatched> ofLabels = all.stream().filter(one -> one.option().holdsLabels()).toList();
    ofLabels.stream()
        .limit(MOST_WARNINGS)
        .forEach(
            one ->
                warnings.add(
                    names.apply(one.option()) + " " + quoted(one.value()) + ": " + why(one)));
    if (ofLabels.size() > MOST_WARNINGS) {
      warnings.add(ofLabels.size() - MOST_WARNINGS + " more labels match no item");
    }
    List<String> ids =
        all.stream()
            .filter(one -> one.option().equals(OptionKeys.EXCLUDE))
            .map(one -> quoted(one.value()))
            .toList();
    if (!ids.isEmpty()) {
      warnings.add(
          names.apply(OptionKeys.EXCLUDE)
              + " "
              + String.join(", ", ids.subList(0, Math.min(ids.size(), IDS_SHOWN)))
              + (ids.size() > IDS_SHOWN ? " and others" : "")
              + (ids.size() == 1 ? ": no item has this id" : ": no item has these ids"));
    }
    return warnings;
  }

  private void add(OptionKey<?> option, Options options, Predicate<String> matched) {
    Object value = options.get(option);
    Collection<?> named =
        value instanceof Map<?, ?> counts ? counts.keySet() : (Collection<?>) value;
    for (Object each : Objects.requireNonNull(named)) {
      if (!matched.test(each.toString())) {
        all.add(new Unmatched(option, each.toString()));
      }
    }
  }

  private String why(Unmatched one) {
    NavigableSet<Label> known = labels.get();
    Label typed = Label.of(one.value());
    List<String> near =
        Stream.concat(
                known.headSet(typed, false).descendingSet().stream().limit(LABELS_COMPARED),
                known.tailSet(typed, true).stream().limit(LABELS_COMPARED))
            .map(Label::name)
            .toList();
    if (near.isEmpty()) {
      return "no item has any label";
    }
    return isPrefix(one.option(), typed.key())
        ? "no label starts that way; the nearest is "
            + quoted(NearestText.to(withoutStar(typed.key()), near))
        : "no item has this label; the nearest is " + quoted(NearestText.to(typed.key(), near));
  }

  private static boolean isPrefix(OptionKey<?> option, String label) {
    return (option.equals(OptionKeys.LIMITS) || option.equals(OptionKeys.SPACING))
        && label.endsWith("*");
  }

  private static String withoutStar(String prefix) {
    return prefix.substring(0, prefix.length() - 1);
  }

  private static String quoted(String text) {
    boolean whole = text.codePointCount(0, text.length()) <= QUOTED_LENGTH;
    return "'"
        + (whole ? text : text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...")
        + "'";
  }
}
