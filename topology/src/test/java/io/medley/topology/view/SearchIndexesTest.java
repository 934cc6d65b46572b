package io.medley.topology.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.Keywords;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.topology.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A catalogue of one item, whose name is no file's. */
class SearchIndexesTest implements CatalogRequests.Source {
  private final RequestIndex requestIndex = new RequestIndex(this::revision, System::nanoTime);
  private volatile String description = "amber";
  private volatile boolean wasRead;

  @Test
  void afterAStartAnIndexCatchesUpAheadOfTheFirstSearch(@TempDir Path folder) throws IOException {
    try (SearchIndexes indexes = new SearchIndexes(name -> this)) {
      indexes.keepIn(folder);
      assertThat(search(indexes, "amber")).containsExactly("a");
    }
    Path stray = Files.createDirectory(folder.resolve("half-written"));
    description = "birch";
    wasRead = false;

    try (SearchIndexes indexes = new SearchIndexes(name -> name.equals(name()) ? this : null)) {
      indexes.keepIn(folder);
      Rig.await(() -> wasRead);

      assertThat(search(indexes, "birch")).containsExactly("a");
      assertThat(stray).doesNotExist();
    }
  }

  private List<String> search(SearchIndexes indexes, String text) {
    Keywords keywords = null;
    while (keywords == null) {
      keywords = indexes.keywords(this, text);
    }
    return requestIndex.get(0, this::take).recommend(Request.EMPTY.keywords(keywords)).ids();
  }

  @Override
  public String name() {
    return "..\\ё".repeat(100);
  }

  @Override
  public int itemCount() {
    return 1;
  }

  @Override
  public long revision() {
    return 1;
  }

  @Override
  public RequestIndex requestIndex() {
    return requestIndex;
  }

  @Override
  public RequestIndex.Taken take() {
    LearnedCatalog catalog = new LearnedCatalog(100);
    catalog.put(CatalogItem.of("a", List.of()));
    Recommender recommender = catalog.recommender(Options.builder().build());
    return new RequestIndex.Taken(recommender, revision());
  }

  @Override
  public Feed feed(String name) {
    return null;
  }

  @Override
  public Item item(String id) {
    return null;
  }

  @Override
  public String description(String id) {
    wasRead = true;
    return description;
  }

  @Override
  public float[] embed(String text) {
    return null;
  }
}
