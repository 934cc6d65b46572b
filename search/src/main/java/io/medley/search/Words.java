package io.medley.search;

import com.ibm.icu.text.Normalizer2;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.icu.ICUFoldingFilter;
import org.apache.lucene.analysis.icu.segmentation.DefaultICUTokenizerConfig;
import org.apache.lucene.analysis.icu.segmentation.ICUTokenizer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.tartarus.snowball.ext.EnglishStemmer;

/**
 * Cuts text in any script into words, without case, accents or punctuation. In Chinese, Japanese
 * and Korean, overlapping pairs of letters stand in for the words.
 */
final class Words {
  private static final Normalizer2 ONE_FORM = Normalizer2.getNFKCCasefoldInstance();
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final String APOSTROPHES = "'’ʼ`´";
  private static final int LONGEST_COMPOUND = 64;
  private static final Pattern CODE = Pattern.compile("(?=.*[a-z])(?=.*\\d)[a-z\\d]+");
  private static final Pattern RUN = Pattern.compile("[a-z]+|\\d+");

  /** From two on. "I" and "X" are more often a word or a name than a number. */
  private static final List<String> ROMAN_NUMERALS =
      List.of("ii", "iii", "iv", "v", "vi", "vii", "viii", "ix");

  /** A longer one is no word, and Lucene would refuse a very long one. */
  private static final int LONGEST_WORD = 255;

  private static final CharArraySet STOP_WORDS = readStopWords();
  private static final Analyzer OF_ITEMS = new AnyScript(true);
  private static final Analyzer OF_QUERIES = new AnyScript(false);
  private static final ThreadLocal<EnglishStemmer> STEMMER =
      ThreadLocal.withInitial(EnglishStemmer::new);

  private Words() {}

  /** All by which an item's text can be found. "WH-1000" gives "wh", "1000" and "wh1000". */
  static List<String> ofItem(String text) {
    List<String> words = analysed(OF_ITEMS, text);
    for (String chunk : chunks(text)) {
      String joined = compound(chunk);
      if (!joined.isEmpty()) {
        words.add(joined);
      }
    }
    return words;
  }

  /** The further words in the codes among these: "m8x40" has "m8", "x40" and "40". */
  static List<String> partsOfCodes(List<String> words) {
    Set<String> parts = new LinkedHashSet<>();
    for (String word : words) {
      String before = "";
      for (String run : runsOfCode(word)) {
        if (run.length() > 1) {
          parts.add(run);
        }
        if (hasDigit(run) && !before.isEmpty()) {
          parts.add(before + run);
        }
        before = run;
      }
    }
    words.forEach(parts::remove);
    return List.copyOf(parts);
  }

  /** The runs of letters and of digits in a word that has both; none for any other word. */
  static List<String> runsOfCode(String word) {
    return word.length() <= LONGEST_COMPOUND && hasDigit(word) && CODE.matcher(word).matches()
        ? RUN.matcher(word).results().map(MatchResult::group).toList()
        : List.of();
  }

  /** The Roman numerals among these, as digits. */
  static List<String> numeralsAsDigits(List<String> words) {
    return words.stream()
        .filter(ROMAN_NUMERALS::contains)
        .map(numeral -> String.valueOf(ROMAN_NUMERALS.indexOf(numeral) + 2))
        .toList();
  }

  static List<String> ofQuery(String text) {
    return analysed(OF_QUERIES, text);
  }

  /** What stands between spaces. */
  static String[] chunks(String text) {
    return SPACES.split(text);
  }

  /** The parts of a chunk that has punctuation inside, as one word; empty for any other chunk. */
  static String compound(String chunk) {
    String parts = chunk.length() > LONGEST_COMPOUND ? "" : withoutPunctuation(chunk);
    return parts.contains(" ") ? phrase(parts).replace(" ", "") : "";
  }

  /** The whole text as its words would be written, with one space between them. */
  static String phrase(String text) {
    return ICUFoldingFilter.NORMALIZER.normalize(withoutPunctuation(text));
  }

  /** The text with its accents and punctuation, but without case or spare spaces. */
  static String verbatim(String text) {
    return SPACES.matcher(ONE_FORM.normalize(text)).replaceAll(" ").strip();
  }

  /** An English word without its ending; any other word stays whole. */
  static String stem(String word) {
    if (!word.chars().allMatch(letter -> letter >= 'a' && letter <= 'z')) {
      return word;
    }
    EnglishStemmer stemmer = STEMMER.get();
    stemmer.setCurrent(word);
    stemmer.stem();
    return stemmer.getCurrent();
  }

  /** Whether it is one of the commonest English words, which say little. */
  static boolean isStopWord(String word) {
    return STOP_WORDS.contains(word);
  }

  static boolean hasDigit(String word) {
    return word.codePoints().anyMatch(Character::isDigit);
  }

  /** Whether it is a pair of letters, which may straddle two words. */
  static boolean isLetterPair(String word) {
    return switch (Character.UnicodeScript.of(word.codePointAt(0))) {
      case HAN, HIRAGANA, KATAKANA, HANGUL -> length(word) == 2;
      default -> false;
    };
  }

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** Apostrophes go, and each run of other signs between two words becomes one space. */
  private static String withoutPunctuation(String text) {
    StringBuilder kept = new StringBuilder(text.length());
    boolean gap = false;
    for (int at = 0; at < text.length(); ) {
      int letter = text.codePointAt(at);
      at += Character.charCount(letter);
      if (APOSTROPHES.indexOf(letter) >= 0) {
        continue;
      } else if (isPartOfAWord(letter)) {
        kept.append(gap ? " " : "").appendCodePoint(letter);
      }
      gap = !isPartOfAWord(letter) && !kept.isEmpty();
    }
    return kept.toString();
  }

  private static boolean isPartOfAWord(int letter) {
    return switch (Character.getType(letter)) {
      case Character.NON_SPACING_MARK,
          Character.COMBINING_SPACING_MARK,
          Character.LETTER_NUMBER,
          Character.OTHER_NUMBER ->
          true;
      // Soft hyphens and joiners, which folding then drops.
      case Character.FORMAT -> letter != '\u200B';
      default -> Character.isLetterOrDigit(letter);
    };
  }

  private static List<String> analysed(Analyzer analyzer, String text) {
    String plain = ONE_FORM.normalize(withoutPunctuation(text));
    List<String> words = new ArrayList<>();
    if (plain.chars().allMatch(letter -> letter < 0x80)) {
      // ICU would find the same words, several times more slowly.
      Collections.addAll(words, plain.split(" "));
    } else {
      addWords(analyzer, plain, words);
    }
    words.removeIf(word -> word.isEmpty() || word.length() > LONGEST_WORD);
    return words;
  }

  private static void addWords(Analyzer analyzer, String plain, List<String> words) {
    try (TokenStream stream = analyzer.tokenStream("", plain)) {
      CharTermAttribute word = stream.addAttribute(CharTermAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        words.add(word.toString());
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CharArraySet readStopWords() {
    try (InputStream list = SnowballFilter.class.getResourceAsStream("english_stop.txt")) {
      return WordlistLoader.getSnowballWordSet(list, StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class AnyScript extends Analyzer {
    private static final int PAIRED_SCRIPTS =
        CJKBigramFilter.HAN
            | CJKBigramFilter.HIRAGANA
            | CJKBigramFilter.KATAKANA
            | CJKBigramFilter.HANGUL;

    private final boolean singleLettersToo;

    AnyScript(boolean singleLettersToo) {
      this.singleLettersToo = singleLettersToo;
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer tokenizer = new ICUTokenizer(new DefaultICUTokenizerConfig(false, true));
      return new TokenStreamComponents(
          tokenizer,
          new CJKBigramFilter(new ICUFoldingFilter(tokenizer), PAIRED_SCRIPTS, singleLettersToo));
    }
  }
}
