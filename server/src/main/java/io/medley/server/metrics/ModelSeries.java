package io.medley.server.metrics;

import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.model.Scorer;
import io.micrometer.core.instrument.Tags;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One metric of a catalogue's model.
 *
 * @param rows its values, by their tags other than the catalogue
 */
record ModelSeries(String name, String meaning, Function<ModelReport, Map<Tags, Double>> rows) {
  static final List<ModelSeries> ALL =
      List.of(
          new ModelSeries(
              "medley.model.learned.timestamp.seconds",
              "When the model was last learned",
              model ->
                  model.learnedAt() == null
                      ? Map.of()
                      : one(Instant.parse(model.learnedAt()).toEpochMilli() / 1e3)),
          new ModelSeries("medley.model.users", "Users learned from", model -> one(model.users())),
          new ModelSeries(
              "medley.model.events", "Events learned from", model -> one((double) model.events())),
          ofTrials(
              "medley.model.ndcg",
              "nDCG@10 on held-out events",
              "list",
              trial ->
                  Map.of(
                      "ranked", trial.ndcg(),
                      "latelyPopular", trial.latelyPopular(),
                      "mostPopular", trial.mostPopular())),
          ofTrials(
              "medley.model.signal.share",
              "A signal's share of what moves the scores",
              "signal",
              Scorer.Trial::importance));

  private static Map<Tags, Double> one(double value) {
    return Map.of(Tags.empty(), value);
  }

  private static ModelSeries ofTrials(
      String name, String meaning, String tag, Function<Scorer.Trial, Map<String, Double>> values) {
    return new ModelSeries(
        name,
        meaning,
        model -> {
          Map<Tags, Double> rows = new HashMap<>();
          for (Map.Entry<String, ModelReport.Ranker> ranker : model.rankers().entrySet()) {
            Scorer.Trial trial = ranker.getValue().heldOut();
            if (trial != null) {
              values
                  .apply(trial)
                  .forEach(
                      (key, value) ->
                          rows.put(Tags.of("ranker", ranker.getKey(), tag, key), value));
            }
          }
          return rows;
        });
  }
}
