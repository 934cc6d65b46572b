package io.medley.embedders;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * How much of a catalogue's text the bundled model, which knows English, can read. It goes by a
 * sample that the ids decide, so the order of the items does not matter. It is for one thread.
 */
public final class Readability {
  private static final int SAMPLE = 256;
  private static final int CHARACTERS_READ = 400;
  private static final int FEWEST_LETTERS = 12;

  /** A few English words may all be rare ones, so below this only the script is judged. */
  private static final int FEWEST_LETTERS_FOR_A_LANGUAGE = 120;

  // Shares of the letters that are in words of the model's vocabulary. The gap between the two
  // keeps a mixed catalogue from going to and fro.
  private static final double ENOUGH_TO_KEEP = 0.45;
  private static final double ENOUGH_TO_RETURN = 0.6;

  private record Letters(int all, int latin, int readable) {
    Letters plus(int times, Letters more) {
      return new Letters(
          all + times * more.all, latin + times * more.latin, readable + times * more.readable);
    }
  }

  /** By the hash of the id; only the lowest are kept. */
  private final TreeMap<Long, Letters> sample = new TreeMap<>();

  private Letters total = new Letters(0, 0, 0);

  /** Notes an item that is new or has changed. Its content is asked for only if it is sampled. */
  public void note(String id, Supplier<Content> content) {
    long hash = WordsEmbedder.hash(id);
    if (sample.size() < SAMPLE || hash <= sample.lastKey()) {
      remove(hash);
      Letters letters = lettersOf(content.get().text());
      sample.put(hash, letters);
      total = total.plus(1, letters);

      if (sample.size() > SAMPLE) {
        remove(sample.lastKey());
      }
    }
  }

  /** Notes that an item has left. */
  public void forget(String id) {
    remove(WordsEmbedder.hash(id));
  }

  /**
   * Whether the model suits the items better than {@code words} does.
   *
   * @param soFar the answer until now, which stands unless the sample clearly says otherwise
   */
  public boolean suitsTheModel(boolean soFar) {
    int readable = total.all() < FEWEST_LETTERS_FOR_A_LANGUAGE ? total.latin() : total.readable();
    return total.all() < FEWEST_LETTERS
        ? soFar
        : readable >= (soFar ? ENOUGH_TO_KEEP : ENOUGH_TO_RETURN) * total.all();
  }

  /** Whether the model's vocabulary of common English has this word, which is in lower case. */
  public static boolean isEnglish(String word) {
    return Bundled.TOKENIZER.has(word);
  }

  private void remove(long hash) {
    Letters letters = sample.remove(hash);
    if (letters != null) {
      total = total.plus(-1, letters);
    }
  }

  /** Numbers and codes are in no language. The vocabulary's few Chinese words do not count. */
  private static Letters lettersOf(String text) {
    int all = 0;
    int latin = 0;
    int readable = 0;
    String start = text.substring(0, Math.min(text.length(), CHARACTERS_READ));
    for (String word : Bundled.TOKENIZER.words(start)) {
      if (word.chars().noneMatch(Character::isDigit)) {
        all += word.length();
        int inLatin = word.charAt(0) <= 'z' ? word.length() : 0;
        latin += inLatin;
        readable += Bundled.TOKENIZER.has(word) ? inLatin : 0;
      }
    }
    return new Letters(all, latin, readable);
  }

  /** Read when the first text is judged. */
  private static final class Bundled {
    static final WordPiece TOKENIZER = read();

    private static WordPiece read() {
      try {
        return ModelFiles.bundledTokenizer();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
