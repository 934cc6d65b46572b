package io.medley.search;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.search.TermQuery;

/**
 * A text's words as a Lucene query. It is put together term by term and never parsed, so nothing in
 * the text is an operator.
 */
final class WordQuery {
  private static final int MOST_WORDS = 64;

  /** Up to so many words, an item needs them all if any item has them all. */
  private static final int FEW_WORDS = 4;

  /** So many words in a row may be the pieces of one. */
  private static final int MOST_PIECES = 4;

  /** A word of so few letters starts too many others for them to be likely. */
  private static final int SHORT_WORD = 2;

  /** A word stands for at most so many others, the commonest of the first so many found. */
  private static final int MOST_VARIANTS = 30;

  private static final int COMPLETIONS_READ = 2_000;

  // What another word counts for, beside the one that was typed.
  private static final float COMPLETION = 0.7f;
  private static final float COMPLETION_OF_A_KNOWN_WORD = 0.15f;
  private static final float SLIP = 0.5f;

  private final Edition edition;
  private final Predicate<String> dictionary;
  private final List<Query> needed = new ArrayList<>();
  private final List<Query> optional = new ArrayList<>();
  private final Map<Part, Set<String>> stems = new EnumMap<>(Part.class);
  private final int itemsWithTheOnlyWord;
  private final Query query;
  private boolean hasUnknownWord;
  private boolean hasUnknownRealWord;

  WordQuery(Edition edition, String text, Predicate<String> dictionary) throws IOException {
    this.dictionary = dictionary;
    this.edition = edition;
    List<String> typed = joined(wordsIn(text), isFinished(text));
    String unfinished = typed.isEmpty() || isFinished(text) ? "" : typed.get(typed.size() - 1);
    List<String> words = typed.stream().distinct().limit(MOST_WORDS).toList();
    boolean onlyStopWords = words.stream().allMatch(Words::isStopWord);
    for (String word : words) {
      boolean mayGoOn = word.equals(unfinished) && !standsAsItIs(word);
      add(word, mayGoOn, !onlyStopWords && Words.isStopWord(word));
    }
    itemsWithTheOnlyWord =
        typed.size() == 1 && isKnown(typed.get(0)) ? itemsWith(Words.stem(typed.get(0))) : 0;
    BooleanQuery.Builder all = new BooleanQuery.Builder().add(enoughWords(), Occur.MUST);
    optional.forEach(word -> all.add(word, Occur.SHOULD));
    query = all.build();
  }

  /** Whether the last word cannot go on, as a space follows it. */
  static boolean isFinished(String text) {
    return Character.isWhitespace(text.charAt(text.length() - 1));
  }

  Query query() {
    return query;
  }

  /** About how many items have the text, if that is a single word; otherwise 0. */
  int itemsWithTheOnlyWord() {
    return itemsWithTheOnlyWord;
  }

  /** Whether the text has a word that no item has, and is not just one word of the dictionary. */
  boolean mayHaveASlip() {
    return hasUnknownWord && !(needed.size() == 1 && optional.isEmpty() && hasUnknownRealWord);
  }

  /** Whether every match takes a word of the dictionary for a slip. */
  boolean isAGuess() {
    return hasUnknownRealWord && needed.size() <= 2;
  }

  /** The stems that it looks for in each part. */
  Map<Part, Set<String>> stems() {
    return stems;
  }

  /** A code such as "WH-1000" is one word, if some item has one that starts so. */
  private List<String> wordsIn(String text) throws IOException {
    List<String> words = new ArrayList<>();
    for (String chunk : Words.chunks(text)) {
      String code = Words.compound(chunk);
      if (Words.hasDigit(code) && startsAWord(code)) {
        words.add(code);
      } else {
        for (String word : Words.ofQuery(chunk)) {
          words.addAll(cut(word));
        }
      }
    }
    return words;
  }

  /** "din933" is two words, if the items have only those. */
  private List<String> cut(String word) throws IOException {
    List<String> runs = Words.runsOfCode(word);
    return runs.size() == 2 && !startsAWord(word) && isKnown(runs.get(0)) && isKnown(runs.get(1))
        ? runs
        : List.of(word);
  }

  /** "mac book" is one word, if the items have that and lack one of its pieces. */
  private List<String> joined(List<String> typed, boolean finished) throws IOException {
    if (typed.size() > MOST_WORDS) {
      return typed;
    }
    List<String> words = new ArrayList<>();
    for (int from = 0; from < typed.size(); ) {
      int to = Math.min(typed.size(), from + MOST_PIECES);
      while (to > from + 1 && !arePieces(typed.subList(from, to), finished || to < typed.size())) {
        to--;
      }
      words.add(String.join("", typed.subList(from, to)));
      from = to;
    }
    return words;
  }

  private boolean arePieces(List<String> row, boolean finished) throws IOException {
    if (!edition.has(ItemText.SPELLINGS, String.join("", row))) {
      return false;
    }
    for (int at = 0; at < row.size(); at++) {
      String piece = row.get(at);
      boolean mayGoOn = !finished && at == row.size() - 1 && startsAWord(piece);
      if (!mayGoOn && !Words.isStopWord(piece) && !isKnown(piece)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is short and an item has it with the words before: "sci-fi" is no "sci fight". */
  private boolean standsAsItIs(String word) throws IOException {
    if (needed.isEmpty() || Words.length(word) > SHORT_WORD || Words.isStopWord(word)) {
      return false;
    }
    BooleanQuery.Builder inAnyPart = new BooleanQuery.Builder();
    for (Part part : Part.values()) {
      inAnyPart.add(new TermQuery(new Term(part.field, word)), Occur.SHOULD);
    }
    return edition.anyMatches(
        new BooleanQuery.Builder()
            .add(atLeast(needed.size()), Occur.FILTER)
            .add(inAnyPart.build(), Occur.FILTER)
            .build());
  }

  private boolean startsAWord(String start) throws IOException {
    return !edition.termsStarting(ItemText.SPELLINGS, start, 1).isEmpty();
  }

  private void add(String word, boolean unfinished, boolean isStopWord) throws IOException {
    boolean known = isKnown(word);
    if (!known && Words.isLetterPair(word)) {
      return;
    }
    List<String> completions = unfinished ? completions(word) : List.of();
    boolean isRealWord = !known && completions.isEmpty() && dictionary.test(word);
    hasUnknownWord |= !known && !isStopWord && !Words.hasDigit(word);
    hasUnknownRealWord |= isRealWord && !isStopWord;
    Map<String, Float> asTyped = Map.of(Words.stem(word), 1f);
    Map<String, Float> completed =
        weighted(completions, known ? COMPLETION_OF_A_KNOWN_WORD : COMPLETION);
    Map<String, Float> corrected =
        known
            ? Map.of()
            : weighted(corrections(word, isRealWord, unfinished && completions.isEmpty()), SLIP);

    float rarity =
        rarity(known ? asTyped.keySet() : merged(corrected, completed, asTyped).keySet());
    BooleanQuery.Builder inAnyPart = new BooleanQuery.Builder();
    for (Part part : isStopWord ? new Part[] {Part.TITLE} : Part.values()) {
      // Descriptions have so many words that some are near any other. "Tea" may be the start of a
      // title's "teapot", but should not find every text with a "team", nor "horse" a "house".
      Map<String, Float> sought =
          merged(
              isRealWord && part == Part.DESCRIPTION ? Map.of() : corrected,
              known && part != Part.TITLE && part != Part.ID ? Map.of() : completed,
              asTyped);
      inAnyPart.add(new BoostQuery(anyOf(part, sought), rarity * part.weight), Occur.SHOULD);
    }
    boolean tooVague = completions.size() > MOST_VARIANTS && !known && !needed.isEmpty();
    (isStopWord || tooVague ? optional : needed).add(inAnyPart.build());
  }

  /** The items' words that are a slip away, or else those whose start is, if it may go on. */
  private List<String> corrections(String word, boolean isRealWord, boolean mayGoOn)
      throws IOException {
    if (!Slips.mayBeIn(word)) {
      return List.of();
    } else if (isRealWord) {
      return edition.termsMatching(
          ItemText.SPELLINGS, Slips.afterTheFirstLetterOf(word), MOST_VARIANTS);
    }
    List<String> whole = edition.termsMatching(ItemText.SPELLINGS, Slips.of(word), MOST_VARIANTS);
    return whole.isEmpty() && mayGoOn
        ? Slips.termsStarting(edition, ItemText.SPELLINGS, word, MOST_VARIANTS)
        : whole;
  }

  /** The stems of the first of these words, each with this weight. */
  private static Map<String, Float> weighted(List<String> words, float weight) {
    Map<String, Float> weightOfStem = new TreeMap<>();
    words.stream().limit(MOST_VARIANTS).forEach(word -> weightOfStem.put(Words.stem(word), weight));
    return weightOfStem;
  }

  private static Map<String, Float> merged(
      Map<String, Float> corrected, Map<String, Float> completed, Map<String, Float> asTyped) {
    Map<String, Float> all = new TreeMap<>(corrected);
    all.putAll(completed);
    all.putAll(asTyped);
    return all;
  }

  private Query anyOf(Part part, Map<String, Float> weightOfStem) {
    SynonymQuery.Builder any = new SynonymQuery.Builder(part.field);
    weightOfStem.forEach((stem, weight) -> any.addTerm(new Term(part.field, stem), weight));
    stems.computeIfAbsent(part, unused -> new LinkedHashSet<>()).addAll(weightOfStem.keySet());
    return any.build();
  }

  /** A match has both of two words, two of three, and of more a quarter but at least three. */
  private Query enoughWords() throws IOException {
    int count = needed.size();
    if (count <= 2 || (count <= FEW_WORDS && edition.anyMatches(atLeast(count)))) {
      return atLeast(count);
    }
    return atLeast(Math.min(count - 1, Math.max(3, count / 4)));
  }

  private Query atLeast(int count) {
    BooleanQuery.Builder some = new BooleanQuery.Builder().setMinimumNumberShouldMatch(count);
    needed.forEach(word -> some.add(word, Occur.SHOULD));
    return some.build();
  }

  /** The words that start so, the commonest first. */
  private List<String> completions(String start) throws IOException {
    return edition
        .countsOfTermsStarting(ItemText.SPELLINGS, start, COMPLETIONS_READ)
        .entrySet()
        .stream()
        .sorted(
            Map.Entry.<String, Integer>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** BM25's inverse document frequency, of the commonest of these stems. */
  private float rarity(Set<String> sought) throws IOException {
    int having = 0;
    for (String stem : sought) {
      having = Math.max(having, itemsWith(stem));
    }
    return (float) StrictMath.log1p((edition.reader.maxDoc() - having + 0.5) / (having + 0.5));
  }

  /** In the part where it is commonest. Deleted items count until a merge. */
  private int itemsWith(String stem) throws IOException {
    int most = 0;
    for (Part part : Part.values()) {
      most = Math.max(most, edition.reader.docFreq(new Term(part.field, stem)));
    }
    return most;
  }

  private boolean isKnown(String word) throws IOException {
    String stem = Words.stem(word);
    for (Part part : Part.values()) {
      if (edition.has(part.field, stem)) {
        return true;
      }
    }
    return false;
  }
}
