package io.medley.app.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.app.select.FeedOptions;
import io.medley.app.select.SelectionOptions;
import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class FeedEditTest {
  @ParameterizedTest
  @CsvSource({
    "--without Horror --no-refine --personal, , --size 6, --size 6 --without Horror --no-refine --personal",
    "--without Horror --exclude a, , --without Gore --exclude A, --without Horror --without Gore --exclude a --exclude A",
    "--without Horror, , --without horror, --without horror",
    "--limit Drama=3 --limit War=1, , --limit drama=2, --limit drama=2 --limit War=1",
    "--only Family --pin a, , --only Drama --pin b, --only Drama --pin b",
    "--without Horror --personal, without, --without Gore, --without Gore --personal",
    "--personal --budget 5, --personal, , --budget 5",
    "--no-refine, no-refine, , ",
    "--without Horror --without Gore, without=horror, , --without Gore",
    "--limit a=b=1 --limit c=2, limit=a=b, , --limit c=2"
  })
  void restrictionsAddUpAndGoOnlyWhenTheyAreUnset(
      String stored, String unset, String flags, String expected) {
    assertThat(edit(unset, flags).applyTo(feed(stored))).isEqualTo(feed(expected));
  }

  @ParameterizedTest
  @CsvSource({"withot, the name of an option", "without=Gore, has no 'Gore'", "size=10, has no"})
  void unsettingWhatIsNotThereIsAnError(String unset, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> edit(unset, null).applyTo(feed("--without Horror")))
        .withMessageContaining(message);
  }

  @Test
  void aPartOfACatalogueGivesOnlyWarningsAndSaysThatItIsAPart() {
    Catalog part = new Catalog();
    part.put(CatalogItem.of("a", List.of("Drama")));

    assertThat(FeedCheck.warnings(part, false, Options.builder().budget(5.0).build()))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("budget needs costs"),
            second -> assertThat(second).startsWith("only 1 of"));
    assertThat(FeedCheck.warnings(part, false, Options.builder().limit("drama", 1).build()))
        .isEmpty();
  }

  private static Feed feed(String flags) {
    return edit(null, flags).applyTo(Records.withDefaults(Feed.class));
  }

  private static FeedEdit edit(String unset, String flags) {
    SelectionOptions selection = new SelectionOptions();
    FeedOptions live = new FeedOptions();
    new CommandLine(selection)
        .addMixin("live", live)
        .parseArgs(flags == null ? new String[0] : flags.split(" "));
    return new FeedEdit(
        unset == null ? List.of() : List.of(unset), feed -> live.applyTo(selection.applyTo(feed)));
  }
}
