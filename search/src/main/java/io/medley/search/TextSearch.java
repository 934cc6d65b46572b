package io.medley.search;

import io.medley.solvers.personal.retrieve.KeywordSearch;
import io.medley.solvers.personal.retrieve.KeywordSearch.Hit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The search for one text in one edition: by its words, and as a name. */
final class TextSearch implements KeywordSearch {
  final Edition edition;
  private final String text;
  final WordQuery words;
  private final Map<Integer, Names.Naming> named = new HashMap<>();
  private @Nullable Names names;

  /** Takes over the caller's hold on the edition, unless it fails. */
  TextSearch(Edition edition, String text, Predicate<String> dictionary) {
    this.edition = edition;
    this.text = text;
    try {
      words = new WordQuery(edition, text, dictionary);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<Hit> best(BitSet excluded, int count) {
    try {
      Map<Integer, Float> scores = edition.best(words.query(), excluded, count);
      if (names == null) {
        names = new Names(edition, text, words, !scores.isEmpty());
      }
      Map<Integer, Names.Naming> found = names.items(excluded, count);
      named.putAll(found);
      found.keySet().forEach(item -> scores.putIfAbsent(item, 0f));
      List<Hit> hits = new ArrayList<>();
      scores.forEach(
          (item, score) -> {
            Names.Naming naming = found.get(item);
            hits.add(new Hit(item, score, naming == null ? 0 : naming.lead()));
          });
      return hits;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<String> fieldsMatched(int item) {
    Names.Naming naming = named.get(item);
    try {
      Set<Part> parts = edition.partsWith(item, words.stems());
      if (naming != null) {
        parts.add(naming.part());
      }
      return parts.stream().map(part -> part.field).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean isAGuess() {
    return words.isAGuess();
  }

  @Override
  public void close() {
    edition.release();
  }
}
