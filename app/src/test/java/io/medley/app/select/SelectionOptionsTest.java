package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class SelectionOptionsTest {
  @Test
  void withoutFlagsTheFeedHasTheRecordsDefaults() {
    assertThat(new FeedOptions().applyTo(new SelectionOptions().toFeed()))
        .isEqualTo(Records.withDefaults(Feed.class));
  }

  @Test
  void theFirstReleasesFlagsSetTheSameFields() {
    SelectionOptions selection = new SelectionOptions();
    FeedOptions live = new FeedOptions();
    String flags =
        """
        --size 5 --limit a=b:c=2 --limit *=3 --only x,y --objective log-det --decay 0.3
        --similarity exp-distance --diversity 0.9 --algorithm greedy --epsilon 0.2 --seed 7
        --sets 4 --keep-probability 0.6 --no-refine --pin 007 --exclude 8 --at-least d=1
        --budget 9.5 --min-gain 0.01 --max-changes 2 --interval 5m --personal""";
    new CommandLine(selection).addMixin("live", live).parseArgs(flags.split("\\s"));

    Feed feed = live.applyTo(selection.toFeed());

    String expected =
        """
        {"size": 5, "limits": {"a=b:c": 2, "*": 3}, "only": ["x,y"], "objective": "log-det",
         "decay": 0.3, "similarity": "exp-distance", "diversity": 0.9, "algorithm": "greedy",
         "epsilon": 0.2, "seed": 7, "sets": 4, "keepProbability": 0.6, "refine": false,
         "pin": ["007"], "exclude": ["8"], "atLeast": {"d": 1}, "budget": 9.5, "minGain": 0.01,
         "maxChanges": 2, "interval": "5m", "personal": true}""";
    assertThat(feed).isEqualTo(RecordJson.read(expected, Feed.class));
  }
}
