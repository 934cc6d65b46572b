package io.medley.embedders;

import com.fasterxml.jackson.databind.JsonNode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** BERT's tokenizer: text is split into words, and each word into the longest known pieces. */
final class WordPiece {
  private static final String CONTINUES = "##";
  private static final int LONGEST_WORD = 100;

  private final Map<String, Integer> ids;
  private final boolean lowerCase;
  private final boolean stripAccents;
  private final int unknown;
  private final int start;
  private final int end;

  private WordPiece(Map<String, Integer> ids, boolean lowerCase, boolean stripAccents) {
    this.ids = ids;
    this.lowerCase = lowerCase;
    this.stripAccents = stripAccents;
    unknown = special(ids, "[UNK]", "<unk>");
    start = special(ids, "[CLS]", "<s>");
    end = special(ids, "[SEP]", "</s>");
  }

  /** From the content of a Hugging Face {@code tokenizer.json}. */
  static WordPiece ofTokenizer(JsonNode tokenizer) {
    JsonNode model = tokenizer.path("model");
    if (!model.path("continuing_subword_prefix").asText().equals(CONTINUES)
        || model.has("merges")) {
      throw new IllegalArgumentException(
          "its tokenizer is %s, and only WordPiece, as in BERT, can be read"
              .formatted(model.path("type").asText("of an unknown kind")));
    }
    Map<String, Integer> ids = new HashMap<>();
    model
        .path("vocab")
        .properties()
        .forEach(piece -> ids.put(piece.getKey(), piece.getValue().asInt()));
    JsonNode normalizer = tokenizer.path("normalizer");
    boolean lowerCase = normalizer.path("lowercase").asBoolean(false);
    return new WordPiece(ids, lowerCase, normalizer.path("strip_accents").asBoolean(lowerCase));
  }

  /** From the lines of a {@code vocab.txt}. One without capitals is for text in lower case. */
  static WordPiece ofVocabulary(List<String> pieces) {
    Map<String, Integer> ids = new HashMap<>();
    for (int id = 0; id < pieces.size(); id++) {
      ids.put(pieces.get(id), id);
    }
    boolean lowerCase = pieces.stream().noneMatch(piece -> piece.matches("[A-Z][A-Za-z]*"));
    return new WordPiece(ids, lowerCase, lowerCase);
  }

  /** The id that fills a model's input after the end of a text. */
  int padding() {
    return ids.getOrDefault("[PAD]", ids.getOrDefault("<pad>", 0));
  }

  /** The ids of the text between a start and an end mark, cut off at {@code most} in all. */
  long[] encode(String text, int most) {
    List<Integer> pieces = new ArrayList<>(List.of(start));
    for (String word : words(folded(text))) {
      if (pieces.size() >= most) {
        break;
      }
      pieces.addAll(piecesOf(word));
    }
    long[] encoded = new long[Math.min(pieces.size() + 1, most)];
    for (int i = 0; i < encoded.length - 1; i++) {
      encoded[i] = pieces.get(i);
    }
    encoded[encoded.length - 1] = end;
    return encoded;
  }

  private String folded(String text) {
    String apart = stripAccents ? Normalizer.normalize(text, Normalizer.Form.NFD) : text;
    // BERT lowers each letter alone, so a capital sigma never becomes the word-final form.
    return lowerCase ? apart.replace('Σ', 'σ').toLowerCase(Locale.ROOT) : apart;
  }

  private List<String> words(String text) {
    StringBuilder spaced = new StringBuilder();
    for (int letter : text.codePoints().toArray()) {
      if (Character.isSpaceChar(letter) || letter == '\t' || letter == '\n' || letter == '\r') {
        spaced.append(' ');
      } else if (isPunctuation(letter) || Character.isIdeographic(letter)) {
        spaced.append(' ').appendCodePoint(letter).append(' ');
      } else if (!isIgnored(letter)) {
        spaced.appendCodePoint(letter);
      }
    }
    return List.of(spaced.toString().split(" "));
  }

  private List<Integer> piecesOf(String word) {
    if (word.codePointCount(0, word.length()) > LONGEST_WORD) {
      return List.of(unknown);
    }
    List<Integer> pieces = new ArrayList<>();
    int from = 0;
    int to = word.length();
    while (from < word.length()) {
      Integer id = ids.get((from == 0 ? "" : CONTINUES) + word.substring(from, to));
      if (id != null) {
        pieces.add(id);
        from = to;
        to = word.length();
      } else if (--to == from) {
        return List.of(unknown);
      }
    }
    return pieces;
  }

  private boolean isIgnored(int letter) {
    return switch (Character.getType(letter)) {
      case Character.CONTROL, Character.FORMAT, Character.PRIVATE_USE, Character.SURROGATE -> true;
      case Character.NON_SPACING_MARK -> stripAccents;
      default -> letter == 0xFFFD;
    };
  }

  private static boolean isPunctuation(int letter) {
    return switch (Character.getType(letter)) {
      case Character.CONNECTOR_PUNCTUATION,
          Character.DASH_PUNCTUATION,
          Character.START_PUNCTUATION,
          Character.END_PUNCTUATION,
          Character.INITIAL_QUOTE_PUNCTUATION,
          Character.FINAL_QUOTE_PUNCTUATION,
          Character.OTHER_PUNCTUATION ->
          true;
      default -> "$+<=>^`|~".indexOf(letter) >= 0;
    };
  }

  /** BERT and MPNet name their marks differently, and MPNet's vocabulary holds both unknowns. */
  private static int special(Map<String, Integer> ids, String bertName, String mpnetName) {
    Integer id = ids.getOrDefault(bertName, ids.get(mpnetName));
    if (id == null) {
      throw new IllegalArgumentException("its vocabulary lacks " + bertName);
    }
    return id;
  }
}
