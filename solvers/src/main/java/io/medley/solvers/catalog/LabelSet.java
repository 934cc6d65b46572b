package io.medley.solvers.catalog;

import io.medley.solvers.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of labels, shared by the items that have it, so that a selection looks at it once. */
@Internal
public final class LabelSet {
  private final int index;
  private final List<String> names;

  /** The same list in the catalogue that this one's is an excerpt of, or null. */
  private final @Nullable LabelSet original;

  /** Null until a filter or a limit needs it. Threads may race to write it. */
  private @Nullable List<Label> distinct;

  LabelSet(int index, List<String> names) {
    this.index = index;
    this.names = names;
    original = null;
  }

  LabelSet(int index, LabelSet original) {
    this.index = index;
    this.original = original;
    names = original.names;
  }

  /** A small number that no other list in the same snapshot has. */
  public int index() {
    return index;
  }

  /** The labels as the item spells them. */
  public List<String> names() {
    return names;
  }

  /** The labels as filters and limits see them; see {@link Label#distinct}. */
  public List<Label> distinct() {
    List<Label> known = distinct;
    if (known == null) {
      known = original == null ? Label.distinct(names) : original.distinct();
      distinct = known;
    }
    return known;
  }
}
