package io.medley.embedders;

import com.fasterxml.jackson.databind.JsonNode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Turns a text into the words that a vocabulary is searched for, by the normalisers and
 * pre-tokenizers of a Hugging Face {@code tokenizer.json}.
 */
final class WordSplitter {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Co}\\p{Cs}\\x{FFFD}&&[^\\t\\n\\r]]");
  private static final Pattern IDEOGRAPH = Pattern.compile("\\p{IsIdeographic}");
  private static final Pattern ACCENT = Pattern.compile("\\p{Mn}");
  private static final Pattern ANY_MARK = Pattern.compile("\\p{M}");
  private static final Pattern PUNCTUATION = Pattern.compile("[\\p{P}\\p{Punct}]");
  private static final Pattern SYMBOLS = Pattern.compile("(?U)[^\\w\\s]+");
  private static final Pattern SPACES = Pattern.compile("(?U)\\s+");

  /** A pre-tokenizer's step puts spaces between the words. */
  private final List<UnaryOperator<String>> steps = new ArrayList<>();

  private boolean plainBert = true;

  private WordSplitter() {}

  /** BERT's own, for a vocabulary with capitals and accents or for one without. */
  static WordSplitter bert(boolean lowerCase) {
    WordSplitter splitter = new WordSplitter();
    splitter.addBertNormalizer(true, lowerCase, lowerCase);
    splitter.setApart(PUNCTUATION);
    return splitter;
  }

  /** Refuses a step that is not known, since leaving it out would give other words. */
  static WordSplitter of(JsonNode tokenizer) {
    WordSplitter splitter = new WordSplitter();
    splitter.addNormalizer(tokenizer.path("normalizer"));
    splitter.addPreTokenizer(tokenizer.path("pre_tokenizer"));
    return splitter;
  }

  /** Whether all of the steps are BERT's own. */
  boolean isPlainBert() {
    return plainBert;
  }

  String[] words(String text) {
    String changed = text;
    for (UnaryOperator<String> step : steps) {
      changed = step.apply(changed);
    }
    return SPACES.split(changed, -1);
  }

  private void addNormalizer(JsonNode step) {
    String type = step.path("type").asText("BertNormalizer");
    plainBert &= type.equals("BertNormalizer");
    switch (type) {
      case "Sequence" -> step.path("normalizers").forEach(this::addNormalizer);
      case "BertNormalizer" -> {
        boolean lowerCase = step.path("lowercase").asBoolean(false);
        boolean ideographsAreWords = step.path("handle_chinese_chars").asBoolean(true);
        plainBert &= ideographsAreWords;
        addBertNormalizer(
            ideographsAreWords, step.path("strip_accents").asBoolean(lowerCase), lowerCase);
      }
      case "NFC", "NFD", "NFKC", "NFKD" -> normalize(Normalizer.Form.valueOf(type));
      case "Lowercase" -> steps.add(WordSplitter::lowerCase);
      case "StripAccents" -> remove(ANY_MARK);
      case "Strip" -> steps.add(String::strip);
      default -> throw unknown("normaliser", type);
    }
  }

  private void addPreTokenizer(JsonNode step) {
    String type = step.path("type").asText("BertPreTokenizer");
    plainBert &= type.equals("BertPreTokenizer");
    switch (type) {
      case "Sequence" -> step.path("pretokenizers").forEach(this::addPreTokenizer);
      case "BertPreTokenizer" -> setApart(PUNCTUATION);
      case "Whitespace" -> setApart(SYMBOLS);
      case "WhitespaceSplit" -> {}
      default -> throw unknown("pre-tokenizer", type);
    }
  }

  private void addBertNormalizer(
      boolean ideographsAreWords, boolean stripAccents, boolean lowerCase) {
    remove(UNPRINTABLE);
    if (ideographsAreWords) {
      setApart(IDEOGRAPH);
    }
    if (stripAccents) {
      normalize(Normalizer.Form.NFD);
      remove(ACCENT);
    }
    if (lowerCase) {
      steps.add(WordSplitter::lowerCase);
    }
  }

  private void normalize(Normalizer.Form form) {
    steps.add(text -> Normalizer.normalize(text, form));
  }

  private void remove(Pattern letters) {
    steps.add(text -> letters.matcher(text).replaceAll(""));
  }

  private void setApart(Pattern word) {
    steps.add(text -> word.matcher(text).replaceAll(" $0 "));
  }

  /** Each letter is lowered alone, so a capital sigma never becomes the word-final form. */
  private static String lowerCase(String text) {
    return text.replace('Σ', 'σ').toLowerCase(Locale.ROOT);
  }

  private static IllegalArgumentException unknown(String kind, String type) {
    return new IllegalArgumentException(
        "its tokenizer has the " + kind + " " + type + ", which cannot be applied");
  }
}
