package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.catalog.Catalog;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds of a catalogue whose items have descriptions and no features. */
class EmbeddedFeedsTest {
  @AutoClose private Service service;

  @BeforeEach
  void describeFilms(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
    service.rig.model.hold();
    service.item("films/jaws", "{'description':'great white shark attacks swimmers'}");
    service.item("films/jaws2", "{'description':'another great white shark attacks swimmers'}");
    service.item("films/robot", "{'description':'lonely robot tidies rubbish'}");
    service.item("films/robot2", "{'description':'lonely robot tidies more rubbish'}");
  }

  @Test
  void theFirstSetWaitsForTheVectorsAndHoldsNothingAlike() {
    service.feed("films/front", "{'size':2}");
    assertThat(service.settle()).isEmpty();
    assertThat(progress()).isEqualTo(new Catalogs.Embedding("text", 4, null));

    finishEmbedding(4);

    List<Selection> sets = service.selections();
    assertThat(sets).hasSize(1);
    assertThat(ids(sets.get(0))).map(id -> id.replace("2", "")).containsOnly("jaws", "robot");
  }

  @Test
  void aSlowEmbedderHoldsAFeedUpForOnlyFiveSeconds() {
    service.feed("films/front", "{'size':2}");
    service.settle();

    assertThat(service.after(Duration.ofSeconds(5))).hasSize(1);
  }

  @Test
  void personalSetsUseTheVectorsAndFollowAChangeOfEmbedder() {
    service.feed("films/mine", "{'size':1,'personal':true}");
    finishEmbedding(4);
    service.feedback("films/ann", "{'item':'robot','kind':'LIKE'}");
    assertThat(ids(nextPersonalSet())).containsExactly("robot2");

    service.settings("films", "{'embed':'words'}");
    finishEmbedding(8);

    assertThat(service.medley.catalogs().size("films").dimension()).isEqualTo(1_024);
    service.feedback("films/bob", "{'item':'robot2','kind':'LIKE'}");
    Rig.await(
        () ->
            service.selections().stream()
                .anyMatch(set -> "bob".equals(set.getUser()) && ids(set).equals(List.of("robot"))));
    assertThat(service.medley.catalogs().view("films").loaded().<Integer>read(Catalog::dimension))
        .isEqualTo(1_024);
    assertThat(service.deadLetters()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"pixels, reads a thumbnail", "look, reads a thumbnail", "clip, no embedder 'clip'"})
  void anEmbedderThatCannotWorkIsADeadLetterAndChangesNothing(String embedder, String reason) {
    service.item("films/poster", "{'title':'The only one with a picture','thumbnail':'AQID'}");
    finishEmbedding(5);

    service.settings("films", "{'embed':'%s','halfLife':'1d'}".formatted(embedder));
    service.tick();

    assertThat(service.reasons()).singleElement().asString().contains(reason);
    assertThat(service.medley.catalogs().settings("films").getHalfLife()).isNull();
    assertThat(progress()).isEqualTo(new Catalogs.Embedding("text", 0, null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"{} | reads a title or a description", "{'features':[1,2]} | bring 2 features"})
  void soIsOneOfTextForItemsThatHaveNoneOrBringTheirOwnFeatures(String item, String reason) {
    service.item("other/a", item);
    service.settings("other", "{'embed':'words'}");
    assertThat(service.reasons()).singleElement().asString().contains(reason);
  }

  private void finishEmbedding(int vectorsInAll) {
    service.rig.model.release();
    service.tick();
    // The clock stands still until the work is done, or the feeds would give up waiting.
    Rig.await(() -> service.medley.embeddedCount() == vectorsInAll);
    Rig.await(
        () -> {
          service.tick();
          return progress().waiting() == 0;
        });
  }

  private Selection nextPersonalSet() {
    Selection[] found = {null};
    Rig.await(
        () -> {
          service.selections().stream()
              .filter(set -> set != null && set.getUser() != null)
              .forEach(set -> found[0] = set);
          return found[0] != null;
        });
    return found[0];
  }

  private Catalogs.Embedding progress() {
    return service.medley.catalogs().size("films").embedding();
  }

  private static List<String> ids(Selection set) {
    return set.getItems().stream().map(SelectedItem::getId).toList();
  }
}
