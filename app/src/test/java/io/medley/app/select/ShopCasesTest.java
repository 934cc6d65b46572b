package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Small shop exports, and the flags for rules and rows. */
class ShopCasesTest {
  @Test
  void soldOutItemsAreLeftOutAndTheReadingNamesTheirColumn() throws Exception {
    Cli run = run("out-of-stock/feed.csv", "--size", "4");

    assertThat(idsOf(run)).hasSize(4).doesNotContain("p1", "p2", "p3");
    assertThat(run.err()).contains("= availability");
  }

  @Test
  void whatIsLikeAProductIsOtherProducts() throws Exception {
    assertThat(idsOf(run("own-variant-first/feed.csv", "--like", "g0-Red-M", "--size", "3")))
        .map(id -> id.split("-")[0])
        .containsExactlyInAnyOrder("g1", "g2", "g3");
  }

  @Test
  void theRowsOfOneProductAreOneItem() throws Exception {
    assertThat(idsOf(run("variant-rows-refused/products.csv", "--size", "3")))
        .hasSize(3)
        .contains("mug", "rug");
  }

  @Test
  void aContextsValuesHaveTheKindsThatTheyWouldInJson() throws Exception {
    Cli run =
        run(
            "variant-rows-refused/products.csv",
            "--where=item.id in context.ids && size(item.id) == context.letters && item.id != context.not && context.on",
            "--context=ids=[\"mug\",\"rug\"]",
            "--context=letters=3",
            "--context=not=rug",
            "--context=on=true");

    assertThat(idsOf(run)).containsExactly("mug");
  }

  @Test
  void aMistypedAttributeStopsTheCommand() throws Exception {
    Cli run = run("out-of-stock/feed.csv", "--where", "item.scroe > 1");

    assertThat(run.exitCode()).isNotZero();
    assertThat(run.err()).contains("column 5", "the nearest is 'score'");
  }

  private Cli run(String file, String... options) throws Exception {
    Path path = Path.of(getClass().getResource("cases/" + file).toURI());
    return Cli.run(
        Stream.concat(
                Stream.of("select", path, "--format=json", "--embed=words"), Stream.of(options))
            .toArray());
  }

  private static List<String> idsOf(Cli run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return RecordJson.read(run.out(), Selection.class).getItems().stream()
        .map(SelectedItem::getId)
        .toList();
  }
}
