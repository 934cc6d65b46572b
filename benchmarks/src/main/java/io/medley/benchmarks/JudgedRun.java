package io.medley.benchmarks;

import static io.medley.benchmarks.JudgedCollection.DEPTH;

import io.medley.benchmarks.JudgedCollection.Document;
import io.medley.benchmarks.JudgedCollection.JudgedQuery;
import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Readability;
import io.medley.search.SearchIndex;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.model.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.QueryBuilder;

/**
 * Medley's search on a {@link JudgedCollection}, beside Lucene's BM25 and the cosine of the same
 * vectors. It prints a "name number" line for each one's mean nDCG.
 */
public final class JudgedRun {
  private static final String FIELD = "text";

  private final List<Document> documents;
  private final List<float[]> vectors;
  private final Analyzer english = new EnglishAnalyzer();
  private final IndexSearcher lucene;
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
  private final Map<String, String> descriptions = new HashMap<>();

  private JudgedRun(List<Document> documents, Embedder embedder) throws IOException {
    this.documents = documents;
    vectors =
        embedder.embedAll(
            documents.stream().map(one -> Content.of(one.title(), one.text())).toList());
    Directory directory = new ByteBuffersDirectory();
    // Without merges, the documents keep their numbers.
    try (IndexWriter writer =
        new IndexWriter(
            directory, new IndexWriterConfig(english).setMergePolicy(NoMergePolicy.INSTANCE))) {
      for (int number = 0; number < documents.size(); number++) {
        Document one = documents.get(number);
        writer.addDocument(
            List.of(new TextField(FIELD, one.title() + " " + one.text(), Field.Store.NO)));
        catalog.put(
            CatalogItem.of(one.id(), List.of(), vectors.get(number)).withTitle(one.title()));
        descriptions.put(one.id(), one.text());
      }
    }
    lucene = new IndexSearcher(DirectoryReader.open(directory));
  }

  /** Takes the collection's folder. */
  public static void main(String[] args) throws IOException {
    JudgedCollection collection = JudgedCollection.read(Path.of(args[0]));
    try (Embedder embedder = Embedders.open("text", EmbedSuite::refuseStandIn)) {
      new JudgedRun(collection.documents(), embedder).judge(collection.queries(), embedder);
    }
  }

  private void judge(List<JudgedQuery> queries, Embedder embedder) throws IOException {
    Recommender varied = catalog.recommender(Options.builder().size(DEPTH).build());
    Recommender plain = varied.with(Options.builder().size(DEPTH).diversity(0).build());
    Map<String, Double> means = new TreeMap<>();
    try (SearchIndex index = SearchIndex.inMemory(descriptions::get)) {
      for (JudgedQuery query : queries) {
        float[] vector = Embedders.vectorOfQuery(embedder, query.text());
        Request words =
            Request.EMPTY.keywords(index.keywords(query.text(), Readability::isEnglish));
        Map.of(
                "bm25", byBm25(query.text()),
                "cosine", byCosine(vector),
                "keywords", plain.recommend(words).ids(),
                "fused", plain.recommend(words.query(vector)).ids(),
                "varied", varied.recommend(words.query(vector)).ids())
            .forEach(
                (name, ids) -> means.merge(name, query.ndcg(ids) / queries.size(), Double::sum));
      }
    }
    means.forEach((name, mean) -> System.out.println(name + " " + mean));
  }

  private List<String> byBm25(String text) throws IOException {
    Query query = new QueryBuilder(english).createBooleanQuery(FIELD, text);
    return query == null
        ? List.of()
        : idsOf(Arrays.stream(lucene.search(query, DEPTH).scoreDocs).mapToInt(hit -> hit.doc));
  }

  /** The embedder's vectors have a length of 1. */
  private List<String> byCosine(float[] query) {
    double[] cosines = vectors.stream().mapToDouble(one -> Vectors.dot(one, query)).toArray();
    return idsOf(Arrays.stream(Top.of(cosines, DEPTH)));
  }

  private List<String> idsOf(IntStream numbers) {
    return numbers.mapToObj(number -> documents.get(number).id()).toList();
  }
}
