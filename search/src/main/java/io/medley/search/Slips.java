package io.medley.search;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.util.automaton.Automata;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;
import org.apache.lucene.util.automaton.Operations;

/**
 * Finds what a mistyped text was meant to be. A slip is one letter more, fewer or changed, or two
 * that have changed places.
 */
final class Slips {
  private static final int SHORTEST_WORD = 4;

  /** A shorter text is a slip away from the start of too many others. */
  private static final int SHORTEST_START = 5;

  private static final int LONGEST = 40;

  private Slips() {}

  /** Whether a word is worth correcting. A number that is one digit off is another number. */
  static boolean mayBeIn(String word) {
    int length = Words.length(word);
    return length >= SHORTEST_WORD && length <= LONGEST && !Words.hasDigit(word);
  }

  /** Accepts the text with a slip. */
  static CompiledAutomaton of(String text) {
    return FuzzyQuery.getFuzzyAutomaton(text, 1, 0, true);
  }

  /** The same, but for a slip in the first letter, which is rare. */
  static CompiledAutomaton afterTheFirstLetterOf(String text) {
    return FuzzyQuery.getFuzzyAutomaton(text, 1, 1, true);
  }

  /** Up to so many of the field's terms that start so, but for a slip after the first letter. */
  static List<String> termsStarting(Edition edition, String field, String start, int most)
      throws IOException {
    if (Words.length(start) < SHORTEST_START || Words.length(start) > LONGEST) {
      return List.of();
    }
    int second = start.offsetByCodePoints(0, 1);
    Automaton slipped =
        new LevenshteinAutomata(start.substring(second), true)
            .toAutomaton(1, start.substring(0, second));
    Automaton goingOn = Operations.concatenate(slipped, Automata.makeAnyString());
    return edition.termsMatching(field, new CompiledAutomaton(goingOn, false, false), most);
  }
}
