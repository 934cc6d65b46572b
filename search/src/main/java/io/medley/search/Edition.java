package io.medley.search;

import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.threads.Cancellation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TopScoreDocCollector;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.search.Weight;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.jspecify.annotations.Nullable;

/**
 * The index as it is for one snapshot, read by the items' numbers. It never changes, and any thread
 * may read it between {@link #tryAcquire} and {@link #release}.
 */
final class Edition {
  /** BM25 without a word's rarity, which {@link WordQuery} works out over all fields together. */
  private static final BM25Similarity WITHOUT_RARITY =
      new BM25Similarity() {
        @Override
        protected float idf(long docFreq, long docCount) {
          return 1;
        }
      };

  final ItemNumbers items;
  final DirectoryReader reader;
  final IndexSearcher searcher;

  /** By segment and then by document, the item's number. */
  private final Map<IndexReader.CacheKey, int[]> numbers = new HashMap<>();

  /** Takes over one reference to the reader, which must hold just these items. */
  Edition(ItemNumbers items, DirectoryReader reader, @Nullable Edition last) throws IOException {
    this.items = items;
    this.reader = reader;
    searcher = new IndexSearcher(reader);
    searcher.setSimilarity(WITHOUT_RARITY);
    searcher.setQueryCache(null);
    for (LeafReaderContext segment : reader.leaves()) {
      int[] known =
          last != null && items.sharesNumbersWith(last.items)
              ? last.numbers.get(keyOf(segment))
              : null;
      numbers.put(keyOf(segment), known == null ? findNumbers(segment) : known);
    }
  }

  boolean tryAcquire() {
    return reader.tryIncRef();
  }

  void release() {
    try {
      reader.decRef();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By item, the scores of up to so many of the best that are not excluded. */
  Map<Integer, Float> best(Query query, BitSet excluded, int count) throws IOException {
    TopScoreDocCollector top =
        new TopScoreDocCollectorManager(count, null, count, false).newCollector();
    Weight weight = searcher.createWeight(searcher.rewrite(query), top.scoreMode(), 1);
    for (LeafReaderContext segment : reader.leaves()) {
      Cancellation.check();
      BulkScorer scorer = weight.bulkScorer(segment);
      if (scorer != null) {
        scorer.score(
            top.getLeafCollector(segment),
            allowed(segment, excluded),
            0,
            DocIdSetIterator.NO_MORE_DOCS);
      }
    }
    Map<Integer, Float> scores = new HashMap<>();
    List<LeafReaderContext> segments = reader.leaves();
    for (ScoreDoc hit : top.topDocs().scoreDocs) {
      LeafReaderContext segment = segments.get(ReaderUtil.subIndex(hit.doc, segments));
      scores.put(numbersOf(segment)[hit.doc - segment.docBase], hit.score);
    }
    return scores;
  }

  /** Whether any item matches, whatever the filters say. */
  boolean anyMatches(Query query) throws IOException {
    Weight weight = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
    for (LeafReaderContext segment : reader.leaves()) {
      Scorer scorer = weight.scorer(segment);
      if (scorer != null && anyLive(segment, scorer.iterator())) {
        return true;
      }
    }
    return false;
  }

  /** Whether any item has the term. Those of deleted items stay in the index until a merge. */
  boolean has(String field, String term) throws IOException {
    for (LeafReaderContext segment : reader.leaves()) {
      PostingsEnum docs = segment.reader().postings(new Term(field, term), PostingsEnum.NONE);
      if (docs != null && anyLive(segment, docs)) {
        return true;
      }
    }
    return false;
  }

  /** Up to so many of the items that have the term and are not excluded. */
  List<Integer> itemsWith(String field, String term, BitSet excluded, int most) throws IOException {
    List<Integer> found = new ArrayList<>();
    for (LeafReaderContext segment : reader.leaves()) {
      PostingsEnum docs = segment.reader().postings(new Term(field, term), PostingsEnum.NONE);
      Bits allowed = allowed(segment, excluded);
      while (docs != null && found.size() < most && docs.nextDoc() != PostingsEnum.NO_MORE_DOCS) {
        if (allowed.get(docs.docID())) {
          found.add(numbersOf(segment)[docs.docID()]);
        }
      }
    }
    return found;
  }

  /** Up to so many of the field's terms that start so. */
  List<String> termsStarting(String field, String start, int most) throws IOException {
    return List.copyOf(countsOfTermsStarting(field, start, most).keySet());
  }

  /** The same, each with about how many items have it. */
  Map<String, Integer> countsOfTermsStarting(String field, String start, int most)
      throws IOException {
    BytesRef prefix = new BytesRef(start);
    Map<String, Integer> counts = new HashMap<>();
    for (LeafReaderContext segment : reader.leaves()) {
      TermsEnum terms = Terms.getTerms(segment.reader(), field).iterator();
      BytesRef term = terms.seekCeil(prefix) == TermsEnum.SeekStatus.END ? null : terms.term();
      while (term != null && counts.size() < most && StringHelper.startsWith(term, prefix)) {
        if (isInUse(segment, terms)) {
          counts.merge(term.utf8ToString(), terms.docFreq(), Integer::sum);
        }
        term = terms.next();
      }
    }
    return counts;
  }

  /** Up to so many of the field's terms that the automaton accepts. */
  List<String> termsMatching(String field, CompiledAutomaton automaton, int most)
      throws IOException {
    TreeSet<String> found = new TreeSet<>();
    for (LeafReaderContext segment : reader.leaves()) {
      Terms all = segment.reader().terms(field);
      TermsEnum terms = all == null ? TermsEnum.EMPTY : automaton.getTermsEnum(all);
      while (found.size() < most && terms.next() != null) {
        if (isInUse(segment, terms)) {
          found.add(terms.term().utf8ToString());
        }
      }
    }
    return List.copyOf(found);
  }

  /** The parts in which the item has any of the stems that are sought there. */
  Set<Part> partsWith(int item, Map<Part, Set<String>> sought) throws IOException {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    for (LeafReaderContext segment : reader.leaves()) {
      PostingsEnum own = segment.reader().postings(new Term(ItemText.KEY, items.id(item)));
      if (own != null && anyLive(segment, own)) {
        for (Map.Entry<Part, Set<String>> stems : sought.entrySet()) {
          if (hasAny(
              Terms.getTerms(segment.reader(), stems.getKey().field),
              own.docID(),
              stems.getValue())) {
            parts.add(stems.getKey());
          }
        }
        break;
      }
    }
    return parts;
  }

  private static boolean hasAny(Terms field, int doc, Set<String> sought) throws IOException {
    TermsEnum terms = field.iterator();
    for (String term : sought) {
      if (terms.seekExact(new BytesRef(term))
          && terms.postings(null, PostingsEnum.NONE).advance(doc) == doc) {
        return true;
      }
    }
    return false;
  }

  private Bits allowed(LeafReaderContext segment, BitSet excluded) {
    Bits live = segment.reader().getLiveDocs();
    int[] itemOfDoc = numbersOf(segment);
    return new Bits() {
      @Override
      public boolean get(int doc) {
        int item = itemOfDoc[doc];
        return item >= 0 && !excluded.get(item) && (live == null || live.get(doc));
      }

      @Override
      public int length() {
        return itemOfDoc.length;
      }
    };
  }

  private static boolean isInUse(LeafReaderContext segment, TermsEnum term) throws IOException {
    return !segment.reader().hasDeletions()
        || anyLive(segment, term.postings(null, PostingsEnum.NONE));
  }

  /** Moves on to the first document that has not been deleted, if there is one. */
  private static boolean anyLive(LeafReaderContext segment, DocIdSetIterator docs)
      throws IOException {
    Bits live = segment.reader().getLiveDocs();
    while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
      if (live == null || live.get(docs.docID())) {
        return true;
      }
    }
    return false;
  }

  private int[] findNumbers(LeafReaderContext segment) throws IOException {
    int[] found = new int[segment.reader().maxDoc()];
    BinaryDocValues ids = DocValues.getBinary(segment.reader(), ItemText.KEY);
    for (int doc = 0; doc < found.length; doc++) {
      found[doc] = ids.advanceExact(doc) ? items.find(ids.binaryValue().utf8ToString()) : -1;
    }
    return found;
  }

  private int[] numbersOf(LeafReaderContext segment) {
    return Objects.requireNonNull(numbers.get(keyOf(segment)));
  }

  private static IndexReader.CacheKey keyOf(LeafReaderContext segment) {
    return segment.reader().getCoreCacheHelper().getKey();
  }
}
