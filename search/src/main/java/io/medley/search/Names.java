package io.medley.search;

import io.medley.solvers.personal.retrieve.KeywordSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.util.automaton.CompiledAutomaton;

/**
 * Finds the items that a text names as a whole: it is their title or id, the start of their title,
 * or one of those but for a slip. Each gets a {@linkplain KeywordSearch.Hit#lead lead}.
 */
final class Names {
  private static final String VERBATIM_TITLE = "verbatim title";
  private static final String VERBATIM_ID = "verbatim id";
  private static final String TITLE = "whole title";

  /** "Matrix, The (1999)" is also "the matrix". */
  private static final String SHORT_TITLE = "short title";

  private static final Pattern BRACKETS = Pattern.compile("\\([^()]*\\)|\\[[^\\[\\]]*]");
  private static final Pattern ARTICLE_AT_THE_END = Pattern.compile("^(.+), (\\p{L}{1,3}'?)$");

  // The leads, from the highest down.
  private static final double IS_THE_TITLE_AS_WRITTEN = KeywordSearch.EXACT + 2;
  private static final double IS_THE_VERY_TITLE = KeywordSearch.EXACT + 1.5;
  private static final double IS_THE_TITLE = KeywordSearch.EXACT + 1;
  private static final double IS_THE_SHORT_TITLE = KeywordSearch.EXACT + 0.5;
  private static final double STARTS_WITH_THE_NUMBER = KeywordSearch.EXACT + 0.25;
  private static final double IS_THE_ID = KeywordSearch.EXACT;
  private static final double STARTS_THE_TITLE = KeywordSearch.LEADS + 0.5;
  private static final double STARTS_THE_SHORT_TITLE = KeywordSearch.LEADS + 0.25;
  private static final double IS_ONE_LETTER_OFF = KeywordSearch.LEADS;
  private static final double STARTS_ONE_LETTER_OFF = KeywordSearch.LEADS - 0.1;

  /** A start counts in full if it has so many letters, and at most {@link #FEW} titles share it. */
  private static final double TELLING_LENGTH = 6;

  private static final int FEW = 5;
  private static final int MOST_TITLES = 50;
  private static final int COMMON_FROM_ONE_IN = 2_000;
  private static final int SHORTEST_WITH_A_SLIP = 3;
  private static final int LONGEST = 200;

  /** How the text names an item. */
  record Naming(double lead, Part part) {}

  /** A term that names the items which have it. */
  private record Name(String field, String term, double lead) {}

  private final Edition edition;
  private final String text;
  private final List<Name> names = new ArrayList<>();

  /**
   * Looks the text up.
   *
   * @param wordsMatch whether its words have found any item
   */
  Names(Edition edition, String text, WordQuery words, boolean wordsMatch) throws IOException {
    this.edition = edition;
    this.text = text;
    String verbatim = cut(Words.verbatim(text));
    note(VERBATIM_TITLE, List.of(verbatim), IS_THE_VERY_TITLE);
    note(VERBATIM_ID, List.of(verbatim), IS_THE_ID);
    if (verbatim.chars().allMatch(Character::isDigit) && edition.has(VERBATIM_ID, verbatim)) {
      // Where ids are serial numbers, almost any number is one: "2001" is first of all a film.
      note(
          TITLE, edition.termsStarting(TITLE, verbatim + " ", MOST_TITLES), STARTS_WITH_THE_NUMBER);
    }
    String phrase = cut(Words.phrase(text));
    if (!phrase.isEmpty()) {
      noteTitles(phrase, words, wordsMatch);
    }
  }

  static void addTo(Document document, String id, String title) {
    add(document, VERBATIM_ID, Words.verbatim(id));
    add(document, VERBATIM_TITLE, Words.verbatim(title));
    String whole = Words.phrase(title);
    add(document, TITLE, whole);
    String bare = BRACKETS.matcher(cut(title)).replaceAll("").strip();
    String shortened = Words.phrase(ARTICLE_AT_THE_END.matcher(bare).replaceFirst("$2 $1"));
    add(
        document,
        SHORT_TITLE,
        title.length() > LONGEST || shortened.equals(whole) ? "" : shortened);
  }

  /** By item, for at most so many that share a name. */
  Map<Integer, Naming> items(BitSet excluded, int most) throws IOException {
    Map<Integer, Naming> named = new HashMap<>();
    for (Name name : names) {
      Part part = name.field().equals(VERBATIM_ID) ? Part.ID : Part.TITLE;
      for (int item : edition.itemsWith(name.field(), name.term(), excluded, most)) {
        boolean asWritten = edition.items.get(item).title().equals(text);
        Naming naming = new Naming(asWritten ? IS_THE_TITLE_AS_WRITTEN : name.lead(), part);
        named.merge(item, naming, (old, next) -> old.lead() >= next.lead() ? old : next);
      }
    }
    return named;
  }

  private void noteTitles(String phrase, WordQuery words, boolean wordsMatch) throws IOException {
    note(TITLE, List.of(phrase), IS_THE_TITLE);
    note(SHORT_TITLE, List.of(phrase), IS_THE_SHORT_TITLE);
    // A common word is taken as meant: "tea" is neither the start of "Team" nor a slip for "Thea".
    int itemsWithTheWord = words.itemsWithTheOnlyWord();
    boolean isCommon =
        itemsWithTheWord >= Math.min(FEW, edition.items.count() / COMMON_FROM_ONE_IN + 1);
    boolean startsAny = noteStarts(isCommon || WordQuery.isFinished(text) ? phrase + " " : phrase);
    if (isCommon || edition.has(TITLE, phrase) || edition.has(SHORT_TITLE, phrase)) {
      return;
    }
    noteSlips(phrase, startsAny || itemsWithTheWord > 0);
    if (!startsAny && !wordsMatch && words.mayHaveASlip()) {
      for (String field : List.of(TITLE, SHORT_TITLE)) {
        List<String> titles = Slips.termsStarting(edition, field, phrase, MOST_TITLES + 1);
        noteStarts(field, titles, STARTS_ONE_LETTER_OFF, phrase);
      }
    }
  }

  /** Returns whether any title starts so. */
  private boolean noteStarts(String start) throws IOException {
    List<String> titles = edition.termsStarting(TITLE, start, MOST_TITLES + 1);
    List<String> shortTitles = edition.termsStarting(SHORT_TITLE, start, MOST_TITLES + 1);
    noteStarts(TITLE, titles, STARTS_THE_TITLE, start);
    noteStarts(SHORT_TITLE, shortTitles, STARTS_THE_SHORT_TITLE, start);
    return !titles.isEmpty() || !shortTitles.isEmpty();
  }

  private void noteStarts(String field, List<String> titles, double lead, String start) {
    if (titles.size() <= MOST_TITLES) {
      double telling = Math.min(1, Words.length(start) / TELLING_LENGTH);
      note(field, titles, lead * telling * FEW / Math.max(FEW, titles.size()));
    }
  }

  /** Where the text also makes sense as it is, only a letter that was left out is looked for. */
  private void noteSlips(String phrase, boolean makesSense) throws IOException {
    if (Words.length(phrase) < SHORTEST_WITH_A_SLIP
        || phrase.codePoints().noneMatch(Character::isLetter)) {
      return;
    }
    CompiledAutomaton nearby = Slips.of(phrase);
    for (String field : List.of(TITLE, SHORT_TITLE)) {
      for (String title : edition.termsMatching(field, nearby, MOST_TITLES)) {
        if (title.length() > phrase.length() || !(makesSense || differInANumber(title, phrase))) {
          note(
              field,
              List.of(title),
              IS_ONE_LETTER_OFF + (title.startsWith(phrase) ? STARTS_THE_TITLE : 0));
        }
      }
    }
  }

  private void note(String field, List<String> terms, double lead) {
    terms.forEach(term -> names.add(new Name(field, term, lead)));
  }

  private static void add(Document document, String field, String name) {
    if (!name.isEmpty()) {
      document.add(new StringField(field, cut(name), Field.Store.NO));
    }
  }

  private static String cut(String name) {
    return Words.length(name) <= LONGEST
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST));
  }

  /** "Model 13" is no slip for "Model 12". */
  private static boolean differInANumber(String one, String other) {
    return !one.replaceAll("\\D", "").equals(other.replaceAll("\\D", ""));
  }
}
