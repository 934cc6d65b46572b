package io.medley.search;

import io.medley.solvers.catalog.Entry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;

/** All of an item that can be searched, and its document in the index. */
record ItemText(String id, String title, String labels, String description, String attributes) {
  /** The field with the id as it is, as a term and as a value. */
  static final String KEY = "key";

  /** The field with the {@link #fingerprint}. */
  static final String FINGERPRINT = "fingerprint";

  /** The field with the words of all parts before stemming, for completions and slips. */
  static final String SPELLINGS = "spellings";

  /** It bounds the time that one item can take. */
  private static final int CHARACTERS_READ = 20_000;

  private static final FieldType COUNTED = type(IndexOptions.DOCS_AND_FREQS, true);

  /** For lists: a label is no less true of an item that has others too. */
  private static final FieldType LISTED = type(IndexOptions.DOCS, false);

  static ItemText of(Entry item, String description) {
    List<String> texts = new ArrayList<>();
    for (Object value : new TreeMap<>(item.attributes()).values()) {
      if (value instanceof String text) {
        texts.add(text);
      } else if (value instanceof List<?> list) {
        list.forEach(text -> texts.add(text.toString()));
      }
    }
    return new ItemText(
        item.id(),
        startOf(item.title()),
        startOf(String.join(" ", item.labels().names())),
        startOf(description),
        startOf(String.join(" ", texts)));
  }

  /** A hash of the text, which is never 0. */
  long fingerprint() {
    BytesRef all = new BytesRef(String.join("\0", title, labels, description, attributes));
    long high = StringHelper.murmurhash3_x86_32(all, 1);
    return high << Integer.SIZE
        | Integer.toUnsignedLong(StringHelper.murmurhash3_x86_32(all, 2))
        | 1;
  }

  Document toDocument() {
    Document document = new Document();
    document.add(new NumericDocValuesField(FINGERPRINT, fingerprint()));
    document.add(new StringField(KEY, id, Field.Store.NO));
    document.add(new BinaryDocValuesField(KEY, new BytesRef(id)));
    Names.addTo(document, id, title);
    Set<String> spellings = new HashSet<>();
    for (Part part : Part.values()) {
      String text = textOf(part);
      if (!text.isEmpty()) {
        List<String> words = wordsOf(part, text);
        spellings.addAll(words);
        Tokens stems = new Tokens(words.stream().map(Words::stem).iterator());
        document.add(new Field(part.field, stems, part == Part.LABELS ? LISTED : COUNTED));
      }
    }
    document.add(new Field(SPELLINGS, new Tokens(spellings.iterator()), LISTED));
    return document;
  }

  private static List<String> wordsOf(Part part, String text) {
    List<String> words = Words.ofItem(text);
    // Most ids are serial numbers or hashes, whose parts mean nothing.
    if (part != Part.ID) {
      words.addAll(Words.partsOfCodes(words));
    }
    if (part == Part.TITLE) {
      words.addAll(Words.numeralsAsDigits(words));
    }
    return words;
  }

  private String textOf(Part part) {
    return switch (part) {
      case TITLE -> title;
      // A row number is no word: the 2 of "Rocky 2" must not find the second item.
      case ID -> id.length() < 5 && id.chars().allMatch(Character::isDigit) ? "" : id;
      case LABELS -> labels;
      case DESCRIPTION -> description;
      case ATTRIBUTES -> attributes;
    };
  }

  private static String startOf(String text) {
    return text.substring(0, Math.min(text.length(), CHARACTERS_READ));
  }

  private static FieldType type(IndexOptions options, boolean lengthCounts) {
    FieldType type = new FieldType();
    type.setIndexOptions(options);
    type.setOmitNorms(!lengthCounts);
    type.freeze();
    return type;
  }

  /** Hands Lucene words that have been analysed already. */
  private static final class Tokens extends TokenStream {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final Iterator<String> words;

    Tokens(Iterator<String> words) {
      this.words = words;
    }

    @Override
    public boolean incrementToken() {
      if (!words.hasNext()) {
        return false;
      }
      clearAttributes();
      term.append(words.next());
      return true;
    }
  }
}
