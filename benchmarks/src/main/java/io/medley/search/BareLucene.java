package io.medley.search;

import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.Keywords;
import java.io.IOException;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;

/**
 * For the benchmarks: the very query that Medley makes of a text, ready for Lucene's own searcher
 * on the same files, with Lucene's own filter. It is in this package to reach both.
 */
public final class BareLucene implements AutoCloseable {
  private final TextSearch search;
  private final Query query;

  /** The label must be one word that is its own stem. */
  public BareLucene(Keywords keywords, ItemNumbers items, String label) {
    search = (TextSearch) keywords.open(items);
    query =
        new BooleanQuery.Builder()
            .add(search.words.query(), Occur.MUST)
            .add(new TermQuery(new Term(Part.LABELS.field, label)), Occur.FILTER)
            .build();
  }

  /** Finds up to so many of the best, and returns their number. */
  public int search(int count) throws IOException {
    return search.edition.searcher.search(query, count).scoreDocs.length;
  }

  @Override
  public void close() {
    search.close();
  }
}
