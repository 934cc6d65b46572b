package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.LimitUse;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SelectionFormatTest {
  private static final String HOSTILE = "a\033[2J\u009b\u202e\r\n\0b";

  private final Selection selection = Records.withDefaults(Selection.class);

  @Test
  void theTableLinesUpAndSaysHowGoodTheSetIs() {
    add("7", "七人の侍", List.of("Action", "Drama"), 600.5);
    add("4973", "Amélie", List.of("Comedy"), 399.4);
    selection.setValue(999.9);
    selection.setUpperBound(1000.0);
    selection.setBaseline(995.0);
    selection.setMeanSimilarity(0.25);
    selection.setMaxSimilarity(0.5);
    selection.setCoverage(0.5);
    selection.setCatalogSize(1234);
    selection.setLimitUse(
        List.of(new LimitUse("Comedy", 1, null, 1), new LimitUse("Drama", 1, 3, null)));
    selection.setShortfall("only 2 candidates");
    selection.setWarnings(List.of("a pin is missing"));

    assertThat(SelectionFormat.TABLE.render(selection))
        .isEqualTo(
            """
            #  id    title     labels           gain
            1  7     七人の侍  Action, Drama  600.50
            2  4973  Amélie    Comedy         399.40

            value            999.90, at least 99.9% of the best possible
            a random set     995.00; this set goes at least 97% of the way from there to the best
            mean similarity  0.250
            closest pair     0.500
            coverage         0.500 of 1,234 items
            limits           Comedy 1 (at least 1), Drama 1/3
            shortfall        only 2 candidates
            warning          a pin is missing
            """);
  }

  @Test
  void aBoundOnASampleSaysSo() {
    add("1", "Up", List.of(), 2);
    selection.setValue(2);
    selection.setUpperBound(3.0);
    selection.setExact(false);

    assertThat(SelectionFormat.TABLE.render(selection))
        .contains("at least 66.6% of the best possible on the sampled audience");
  }

  @ParameterizedTest
  @EnumSource
  void controlCharactersNeverGetOut(SelectionFormat format) {
    add(HOSTILE, HOSTILE + "!", List.of(HOSTILE), 1);
    selection.setLimitUse(List.of(new LimitUse(HOSTILE, 1, 1, null)));
    selection.setShortfall(HOSTILE);
    selection.setWarnings(List.of(HOSTILE));

    assertThat(format.render(selection))
        .contains("[2J")
        .doesNotContain("\033", "\u009b", "\u202e", "\r", "\0", "\nb");
  }

  @Test
  void jsonKeepsTheTextExactly() {
    add("007", HOSTILE, List.of(), 1);

    assertThat(RecordJson.read(SelectionFormat.JSON.render(selection), Selection.class))
        .isEqualTo(selection);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '~',
      value = {
        "=1+1 > '=1+1",
        "+1 > '+1",
        "-1 > '-1",
        "@SUM(A1) > '@SUM(A1)",
        "~\t=1~ > ' =1",
        "a;=1 > a;'=1",
        "Up, Up > \"Up, Up\"",
        "Sci-Fi > Sci-Fi"
      })
  void csvCannotBecomeAFormula(String text, String cell) {
    add(text, text, List.of(text), -0.5);

    assertThat(SelectionFormat.CSV.render(selection))
        .isEqualTo("rank,id,title,labels,gain\n1," + (cell + ",").repeat(3) + "-0.5\n");
  }

  private void add(String id, String title, List<String> labels, double gain) {
    selection.getItems().add(new SelectedItem(id, title, labels, gain, null, null, Map.of()));
  }
}
