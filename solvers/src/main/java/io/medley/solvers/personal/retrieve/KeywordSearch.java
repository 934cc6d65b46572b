package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.BitSet;
import java.util.List;

/** The search for one text in one snapshot's items, by their numbers. It is for one thread. */
@Internal
public interface KeywordSearch extends AutoCloseable {
  /** The {@link Hit#lead} from which an item comes before all that merely hold the words. */
  double LEADS = 1;

  /** The {@link Hit#lead} from which the text is the item's title or id. */
  double EXACT = 3;

  /**
   * An item that matches.
   *
   * @param score how well its words match, from 0 up
   * @param lead how nearly the whole text names the item, from 0 up
   */
  record Hit(int item, double score, double lead) {}

  /**
   * The matches that are not excluded: up to this many of those with the highest scores, and those
   * that have a lead.
   */
  List<Hit> best(BitSet excluded, int count);

  /** The names of the fields in which a {@link Hit}'s item matches, such as {@code title}. */
  List<String> fieldsMatched(int item);

  /** Whether the hits rest on taking a real word for a slip, as "couch" for "coach". */
  default boolean isAGuess() {
    return false;
  }

  /** What the person who searches should be told. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  void close();
}
