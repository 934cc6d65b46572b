package io.medley.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.model.Scorer;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModelSeriesTest {
  @Test
  void eachFigureOfAReportHasASeriesAndAnUntriedRankerHasNone() {
    Scorer.Trial trial = new Scorer.Trial(70, 0.3, 0.2, 0.1, Map.of("approval", 0.6));
    ModelReport model =
        new ModelReport(
            "1970-01-01T00:01:00Z",
            5,
            9,
            null,
            Map.of(
                "nextClick", new ModelReport.Ranker("defaults", null),
                "nextVisit", new ModelReport.Ranker("trees", trial)));

    assertThat(ModelSeries.ALL)
        .map(series -> series.rows().apply(model))
        .containsExactly(
            Map.of(Tags.empty(), 60.0),
            Map.of(Tags.empty(), 5.0),
            Map.of(Tags.empty(), 9.0),
            Map.of(list("ranked"), 0.3, list("latelyPopular"), 0.2, list("mostPopular"), 0.1),
            Map.of(Tags.of("ranker", "nextVisit", "signal", "approval"), 0.6));
  }

  private static Tags list(String name) {
    return Tags.of("ranker", "nextVisit", "list", name);
  }
}
