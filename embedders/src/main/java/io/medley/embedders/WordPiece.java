package io.medley.embedders;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** BERT's tokenizer: text is split into words, and each word into the longest known pieces. */
final class WordPiece {
  private static final String CONTINUES = "##";
  private static final int LONGEST_WORD = 100;
  private static final int LETTERS_OF_A_LONG_PIECE = 3;

  private final Map<String, Integer> ids;
  private final WordSplitter splitter;
  private final int unknown;
  private final int start;
  private final int end;

  private WordPiece(Map<String, Integer> ids, WordSplitter splitter) {
    this.ids = ids;
    this.splitter = splitter;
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
    return new WordPiece(ids, WordSplitter.of(tokenizer));
  }

  /** From the lines of a {@code vocab.txt}. One without capitals is for text in lower case. */
  static WordPiece ofVocabulary(List<String> pieces) {
    Map<String, Integer> ids = new HashMap<>();
    for (int id = 0; id < pieces.size(); id++) {
      ids.put(pieces.get(id), id);
    }
    boolean lowerCase = pieces.stream().noneMatch(piece -> piece.matches("[A-Z][A-Za-z]*"));
    return new WordPiece(ids, WordSplitter.bert(lowerCase));
  }

  /** Whether words are found just as BERT finds them. */
  boolean isPlainBert() {
    return splitter.isPlainBert();
  }

  /** The id that fills a model's input after the end of a text. */
  int padding() {
    return ids.getOrDefault("[PAD]", ids.getOrDefault("<pad>", 0));
  }

  /** The ids of the text between a start and an end mark, cut off at {@code most} in all. */
  long[] encode(String text, int most) {
    List<Integer> pieces = new ArrayList<>(List.of(start));
    for (String word : splitter.words(text)) {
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

  /** The text's words, without its punctuation. */
  List<String> words(String text) {
    return Arrays.stream(splitter.words(text))
        .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
        .toList();
  }

  /** Whether the vocabulary has the word as it is. */
  boolean has(String word) {
    return ids.containsKey(word);
  }

  /** Whether most words are in the vocabulary, or in a few long pieces as a rare real word is. */
  boolean makesSenseOf(String text) {
    List<String> words = words(text);
    return !words.isEmpty() && 2 * words.stream().filter(this::isPlausible).count() >= words.size();
  }

  private boolean isPlausible(String word) {
    List<Integer> pieces = piecesOf(word);
    return !pieces.contains(unknown)
        && (pieces.size() == 1 || word.length() >= LETTERS_OF_A_LONG_PIECE * pieces.size());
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

  /** BERT and MPNet name their marks differently, and MPNet's vocabulary holds both unknowns. */
  private static int special(Map<String, Integer> ids, String bertName, String mpnetName) {
    Integer id = ids.getOrDefault(bertName, ids.get(mpnetName));
    if (id == null) {
      throw new IllegalArgumentException("its vocabulary lacks " + bertName);
    }
    return id;
  }
}
