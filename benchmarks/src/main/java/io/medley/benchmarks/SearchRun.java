package io.medley.benchmarks;

import io.medley.embedders.Readability;
import io.medley.search.BareLucene;
import io.medley.search.SearchIndex;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.Keywords;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.retrieve.KeywordSearch;
import io.medley.solvers.personal.retrieve.KeywordSearch.Hit;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Keyword searches under a filter, among items whose words are drawn from real descriptions. It
 * prints "name number" lines; the times are means of the thread's processor time.
 */
public final class SearchRun {
  private static final int QUERIES = 200;
  private static final int CANDIDATES = 200;
  private static final int LABELS = 10;
  private static final String LABEL = "genre1";

  private final List<String> words = new ArrayList<>();
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);

  /** Gives a search the hits of an earlier one, which leaves only the selection to be timed. */
  private static final class Replay implements KeywordSearch {
    private final KeywordSearch search;
    private final List<List<Hit>> hits = new ArrayList<>();
    private int next;

    Replay(KeywordSearch search) {
      this.search = search;
    }

    @Override
    public List<Hit> best(BitSet excluded, int count) {
      if (next == hits.size()) {
        hits.add(search.best(excluded, count));
      }
      return hits.get(next++);
    }

    @Override
    public List<String> fieldsMatched(int item) {
      return List.of();
    }

    @Override
    public void close() {
      next = 0;
    }
  }

  private SearchRun(int items) {
    ItemSource.open(
            Path.of(System.getProperty("medley.data"), "netflix_titles.csv"), new FileOptions())
        .read(
            Progress.NONE,
            (id, item) ->
                words.addAll(
                    List.of(Objects.requireNonNullElse(item.getDescription(), "a").split("\\W+"))));
    words.removeIf(String::isEmpty);
    Random random = new Random(1);
    for (int item = 0; item < items; item++) {
      float[] features = {
        random.nextFloat(), random.nextFloat(), random.nextFloat(), random.nextFloat()
      };
      List<String> labels = List.of("genre" + random.nextInt(LABELS));
      catalog.put(CatalogItem.of("i" + item, labels, features).withTitle(text(random, 3)));
    }
  }

  /** Takes the number of items. */
  public static void main(String[] args) throws IOException {
    int items = Integer.parseInt(args[0]);
    SearchRun run = new SearchRun(items);
    Recommender recommender = run.catalog.recommender(Options.builder().only(LABEL).build());
    recommender.awaitIndex();
    recommender.prepare();
    Path folder = Files.createTempDirectory("medley-search");
    long before = liveBytes();
    try (SearchIndex index = SearchIndex.in(folder, run::description)) {
      long start = System.nanoTime();
      index.follow(recommender.numbers()).join();
      System.out.println("build " + (System.nanoTime() - start) / 1e9);
      System.out.println("heap " + (double) (liveBytes() - before) / items);
      try (Stream<Path> files = Files.list(folder)) {
        System.out.println(
            "disk " + (double) files.mapToLong(file -> file.toFile().length()).sum() / items);
      }
      for (int round = 0; round < 3; round++) {
        run.measure(index, recommender, round);
      }
    }
    try (SearchIndex index = SearchIndex.in(folder, run::description)) {
      long start = System.nanoTime();
      index.follow(recommender.numbers()).join();
      System.out.println("restart " + (System.nanoTime() - start) / 1e9);
    }
    Utils.delete(folder.toFile());
  }

  /** One to three words, of which a third end unfinished. Only the last round counts. */
  private void measure(SearchIndex index, Recommender recommender, int round) throws IOException {
    Random random = new Random(round);
    long[] nanos = new long[3];
    for (int query = 0; query < QUERIES; query++) {
      String whole = text(random, 1 + random.nextInt(3));
      String text =
          query % 3 == 0 && whole.length() > 4 ? whole.substring(0, whole.length() - 2) : whole;
      Keywords keywords = index.keywords(text, Readability::isEnglish);
      try (BareLucene bare = new BareLucene(keywords, recommender.numbers(), LABEL);
          KeywordSearch search = keywords.open(recommender.numbers())) {
        Replay replay = new Replay(search);
        Request replayed = Request.EMPTY.keywords(items -> replay);
        recommender.recommend(replayed);
        long start = cpuNanos();
        bare.search(CANDIDATES);
        nanos[0] += cpuNanos() - start;
        start = cpuNanos();
        recommender.recommend(replayed);
        nanos[1] += cpuNanos() - start;
        start = cpuNanos();
        recommender.recommend(Request.EMPTY.keywords(keywords));
        nanos[2] += cpuNanos() - start;
      }
    }
    System.out.println("lucene " + nanos[0] / 1e6 / QUERIES);
    System.out.println("selection " + nanos[1] / 1e6 / QUERIES);
    System.out.println("search " + nanos[2] / 1e6 / QUERIES);
  }

  private String description(String id) {
    return text(new Random(id.hashCode() * 0x9E3779B97F4A7C15L), 20);
  }

  private String text(Random random, int length) {
    return random
        .ints(length, 0, words.size())
        .mapToObj(words::get)
        .collect(Collectors.joining(" "));
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
