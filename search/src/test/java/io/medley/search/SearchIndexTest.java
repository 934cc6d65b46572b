package io.medley.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.retrieve.KeywordSearch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the index follows its catalogue. */
class SearchIndexTest {
  private static final List<String> WORDS = List.of("amber", "birch", "cedar", "delta", "flint");

  private final Catalog catalog = new Catalog();
  private final Map<String, String> descriptions = new HashMap<>();
  private ItemNumbers items = ItemNumbers.of(catalog.snapshot());

  @Test
  void afterAnyChangesItFindsJustTheItemsThatHaveTheWord() {
    Random random = new Random(1);
    try (SearchIndex index = SearchIndex.inMemory(descriptions::get)) {
      for (int round = 0; round < 40; round++) {
        // The catalogue grows and then shrinks, so its items are numbered afresh several times.
        for (int change = 0; change < 15; change++) {
          String id = "item" + random.nextInt(100);
          if (random.nextInt(40) < round) {
            catalog.remove(id);
            descriptions.remove(id);
          } else {
            put(id, WORDS.get(random.nextInt(WORDS.size())));
          }
        }
        String word = WORDS.get(round % WORDS.size());
        assertThat(find(index, word))
            .containsExactlyInAnyOrderElementsOf(
                descriptions.keySet().stream()
                    .filter(id -> descriptions.get(id).equals(word))
                    .toList());
      }
    }
  }

  @Test
  void onlyItemsThatWerePutAreReadAgain() {
    List<String> read = new ArrayList<>();
    put("a", "amber");
    put("b", "birch");
    try (SearchIndex index =
        SearchIndex.inMemory(id -> read.add(id) ? descriptions.get(id) : null)) {
      find(index, "amber");
      put("b", "amber");

      assertThat(find(index, "amber")).containsExactlyInAnyOrder("a", "b");
      assertThat(read).containsExactly("a", "b", "b");
    }
  }

  @Test
  void aDeletedItemsWordIsNoLongerTakenAsMeant() {
    put("a", "plant");
    put("b", "plank");
    try (SearchIndex index = SearchIndex.inMemory(descriptions::get)) {
      assertThat(find(index, "plant")).containsExactly("a");
      catalog.remove("a");
      assertThat(find(index, "plant")).containsExactly("b");
    }
  }

  @Test
  void lostFilesAreMadeAgain(@TempDir Path parent) throws IOException {
    Path folder = parent.resolve("index");
    put("a", "amber");
    try (SearchIndex index = SearchIndex.in(folder, descriptions::get)) {
      find(index, "amber");
      IOUtils.rm(folder);
      put("b", "amber");

      assertThat(find(index, "amber")).containsExactlyInAnyOrder("a", "b");
      assertThat(folder).isNotEmptyDirectory();
    }
  }

  @Test
  void anIndexOnDiskIsUsedAgainButForWhatHasChangedSince(@TempDir Path folder) throws IOException {
    Path largest = storeAnIndex(folder);
    FileTime written = Files.getLastModifiedTime(largest);
    put("a", "birch");
    catalog.remove("b");
    put("d", "amber");

    try (SearchIndex index = SearchIndex.in(folder, descriptions::get)) {
      assertThat(find(index, "amber")).containsExactlyInAnyOrder("c", "d");
      assertThat(find(index, "birch")).containsExactly("a");
      put("b", "amber");
      assertThat(find(index, "amber")).containsExactlyInAnyOrder("b", "c", "d");
      assertThat(Files.getLastModifiedTime(largest)).isEqualTo(written);
    }
  }

  @Test
  void aDamagedIndexOnDiskIsBuiltAnew(@TempDir Path folder) throws IOException {
    Path largest = storeAnIndex(folder);
    byte[] bytes = Files.readAllBytes(largest);
    Arrays.fill(bytes, bytes.length / 4, bytes.length / 2, (byte) 0);
    Files.write(largest, bytes);

    try (SearchIndex index = SearchIndex.in(folder, descriptions::get)) {
      assertThat(find(index, "amber")).containsExactlyInAnyOrder("a", "b", "c");
      assertThat(find(index, "flint")).hasSize(1_000);
      assertThat(Files.exists(largest) ? Files.readAllBytes(largest) : null).isNotEqualTo(bytes);
    }
  }

  @Test
  void anInterruptedSearchLeavesTheBuildRunning() {
    put("a", "amber");
    Semaphore oneRead = new Semaphore(0);
    try (SearchIndex index =
        SearchIndex.inMemory(
            id -> {
              oneRead.acquireUninterruptibly();
              return descriptions.get(id);
            })) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> find(index, "amber")).isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      oneRead.release();

      assertThat(find(index, "amber")).containsExactly("a");
    }
  }

  @Test
  void aFailureToReadADescriptionLosesNoItem() {
    put("a", "amber");
    try (SearchIndex index = SearchIndex.inMemory(id -> descriptions.get(id).strip())) {
      find(index, "amber");
      put("b", "amber");
      descriptions.remove("b");
      assertThatThrownBy(() -> find(index, "amber")).isInstanceOf(NullPointerException.class);
      descriptions.put("b", "amber");

      assertThat(find(index, "amber")).containsExactlyInAnyOrder("a", "b");
    }
  }

  @Test
  void aBlankOrOverlongTextIsRefused() {
    try (SearchIndex index = SearchIndex.inMemory(descriptions::get)) {
      for (String text : List.of(" ", "a".repeat(10_001))) {
        assertThatThrownBy(() -> index.keywords(text))
            .isInstanceOfSatisfying(
                InvalidValueException.class, e -> assertThat(e.field()).isEqualTo("query"));
      }
    }
  }

  /** Of enough items to be worth keeping. Returns its largest file. */
  private Path storeAnIndex(Path folder) throws IOException {
    IntStream.range(0, 1_000).forEach(number -> put("item" + number, "flint"));
    List.of("a", "b", "c").forEach(id -> put(id, "amber"));
    try (SearchIndex index = SearchIndex.in(folder, descriptions::get)) {
      find(index, "amber");
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.max(Comparator.comparingLong(file -> file.toFile().length())).orElseThrow();
    }
  }

  private void put(String id, String description) {
    descriptions.put(id, description);
    catalog.put(CatalogItem.of(id, List.of()));
  }

  private List<String> find(SearchIndex index, String text) {
    items = items.following(catalog.snapshot()).numbers();
    try (KeywordSearch search = index.keywords(text).open(items)) {
      return search.best(new BitSet(), 1_000).stream().map(hit -> items.id(hit.item())).toList();
    }
  }
}
