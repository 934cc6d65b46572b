package io.medley.embedders;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts text in any language into terms, and judges by its form how much each one says. */
final class Terms {
  /**
   * The stem of a word, or one or two letters of a script that puts no spaces between words.
   *
   * @param weight from 0 to 1
   */
  record Term(String text, double weight) {}

  // Korean has spaces, but joins its particles to the words.
  private static final String UNSPACED =
      "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsHangul}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}"
          + "\\p{IsMyanmar}\\p{IsTibetan}";
  private static final String LETTER = "[\\p{L}\\p{M}\\p{N}]";
  private static final Pattern RUN =
      Pattern.compile("([%1$s&&[%2$s]]+)|[%1$s&&[^%2$s]]+|\\p{So}".formatted(LETTER, UNSPACED));

  // Accents, and the vowel points of Hebrew and Arabic, which writers put in or leave out.
  private static final Pattern OPTIONAL_MARKS =
      Pattern.compile("[\\p{M}&&[\\u0300-\\u036F\\u0591-\\u05C7\\u064B-\\u065F\\uFE00-\\uFE0F]]");

  private static final int STEM_LENGTH = 6;
  private static final double FULL_WEIGHT_LENGTH = 3.5;
  private static final double FUNCTION_WORD_WEIGHT = 0.05;
  private static final double IDEOGRAPH_WEIGHT = 0.7;
  private static final double KANA_ENDING_WEIGHT = 0.3;

  // In every language the commonest words are short, which lowers their weight. These are the
  // longer ones of English, German, French, Spanish, Portuguese, Italian, Dutch and Russian.
  private static final Set<String> FUNCTION_WORDS =
      Set.copyOf(
          List.of(
              """
              the and for with from that this these those their they them his her its our your you
              who whom when where while what which into onto after before about over under out are
              was were has have had will can not but all any each more most than then there also
              been being she him through between both other such only very just one two
              der die das den dem des und ein eine einen einem einer eines mit von fur auf aus ist
              sind sich nicht auch als bei nach wird sie ihre seine zum zur oder
              les une est dans pour par sur avec qui que ses aux sont pas cette leur elle
              los las del una con por para sus como este esta entre
              uma com dos nao seu sua che della delle per gli nel nella sono alla
              het een van voor zijn niet aan naar
              что как это для его она они или при все был
              """
                  .split("\\s+")));

  private Terms() {}

  static List<Term> of(String text) {
    List<Term> terms = new ArrayList<>();
    Matcher run = RUN.matcher(folded(text));
    while (run.find()) {
      if (run.group(1) == null) {
        terms.add(word(run.group()));
      } else {
        addLetterPairs(run.group().codePoints().toArray(), terms);
      }
    }
    return terms;
  }

  /** In lower case, without accents, and with one form for each letter. */
  private static String folded(String text) {
    String apart = Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    return Normalizer.normalize(OPTIONAL_MARKS.matcher(apart).replaceAll(""), Normalizer.Form.NFC);
  }

  private static Term word(String word) {
    if (FUNCTION_WORDS.contains(word)) {
      return new Term(word, FUNCTION_WORD_WEIGHT);
    }
    String stem = stem(word);
    double length = stem.codePointCount(0, stem.length()) / FULL_WEIGHT_LENGTH;
    return new Term(stem, Math.min(1, length * length));
  }

  /** Most languages inflect a word at its end. Numbers and codes are kept whole. */
  private static String stem(String word) {
    if (word.codePoints().anyMatch(Character::isDigit)) {
      return word;
    }
    int letters = word.codePointCount(0, word.length());
    int singular = letters > 3 && word.endsWith("s") ? letters - 1 : letters;
    return word.substring(0, word.offsetByCodePoints(0, Math.min(singular, STEM_LENGTH)));
  }

  /** Overlapping pairs stand in for the words. An ideograph has a meaning by itself as well. */
  private static void addLetterPairs(int[] letters, List<Term> terms) {
    for (int i = 0; i < letters.length; i++) {
      if (Character.isIdeographic(letters[i]) || letters.length == 1) {
        terms.add(new Term(new String(letters, i, 1), IDEOGRAPH_WEIGHT));
      }
      if (i + 1 < letters.length) {
        boolean grammar = isHiragana(letters[i]) || isHiragana(letters[i + 1]);
        terms.add(new Term(new String(letters, i, 2), grammar ? KANA_ENDING_WEIGHT : 1));
      }
    }
  }

  private static boolean isHiragana(int letter) {
    return Character.UnicodeScript.of(letter) == Character.UnicodeScript.HIRAGANA;
  }
}
