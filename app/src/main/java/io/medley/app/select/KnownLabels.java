package io.medley.app.select;

import io.medley.app.files.Labels;
import io.medley.app.files.Printable;
import io.medley.schemas.Feed;
import io.medley.schemas.Text;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.UnmatchedOptions;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;

/** The labels that the items have, against which those in the options are checked. */
final class KnownLabels {
  private final Set<String> labels = new HashSet<>();

  void add(Collection<String> ofAnItem) {
    labels.addAll(ofAnItem);
  }

  /**
   * Respells the feed's labels where only case or spaces set them apart from the items', and warns
   * of those that no item has: a mistyped limit would otherwise limit nothing, unnoticed.
   */
  void reconcile(Feed feed, Consumer<String> warn) {
    NavigableSet<String> sorted = new TreeSet<>(labels);
    for (OptionKey<?> option : OptionKeys.all()) {
      if (!option.holdsLabels()) {
        continue;
      }
      Function<Object, String> respell = label -> respelled(option, label.toString(), sorted, warn);
      if (feed.get(option.name()) instanceof Map<?, ?> counts) {
        BinaryOperator<Integer> stricter = option.equals(OptionKeys.LIMITS) ? Math::min : Math::max;
        Map<String, Integer> merged = new TreeMap<>();
        counts.forEach(
            (label, count) -> merged.merge(respell.apply(label), (Integer) count, stricter));
        feed.put(option.name(), merged);
      } else {
        feed.put(option.name(), ((List<?>) feed.get(option.name())).stream().map(respell).toList());
      }
    }
  }

  private static String respelled(
      OptionKey<?> option, String label, NavigableSet<String> labels, Consumer<String> warn) {
    if (UnmatchedOptions.matches(option, label, labels)) {
      return label;
    }
    String control = FeedFlag.nameOf(option.name()) + " " + Text.quoted(label);
    if (labels.isEmpty()) {
      warn.accept(control + ": no item has any label; --label-column names their column");
      return label;
    }
    String key = Labels.key(label);
    List<String> alike = labels.stream().filter(known -> Labels.key(known).equals(key)).toList();
    if (alike.size() == 1) {
      warn.accept(control + " is read as " + Text.quoted(alike.get(0)) + ", as the items spell it");
      return alike.get(0);
    }
    warn.accept(control + ": " + Printable.of(UnmatchedOptions.explain(option, label, labels)));
    return label;
  }
}
