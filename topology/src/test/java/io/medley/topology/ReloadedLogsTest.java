package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.tables.FeedbackSource;
import io.medley.tables.FileOptions;
import io.medley.tables.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReloadedLogsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "user,item,event | u,i,play | 3",
        "user,item,event | u,i,play | 100",
        "user,item,event,date | u,i,play,2030-01-31 | 100",
        "user,item,plays | u,i,1 | 40",
        "user,item | u,i | 100"
      })
  void repeatsAddUpAndASecondLoadAddsNothing(String header, String row, int repeats)
      throws IOException {
    Path log = write(header + ("/" + row).repeat(repeats));
    double expected = weight(List.of(Reaction.event("i", "play", repeats, 1)));

    List<Reaction> twice = new ArrayList<>(asSent(log, 1_000));
    twice.addAll(asSent(log, 2_000));

    assertThat(weight(asSent(log, 1_000))).isEqualTo(expected);
    assertThat(weight(twice)).isEqualTo(expected);
  }

  @Test
  void theEventsOfTwoDifferentLogsWithoutTimesAddUp() throws IOException {
    List<Reaction> both = new ArrayList<>(asSent(write("user,item,event/u,i,play"), 1_000));
    both.addAll(asSent(write("user,item,event/u,j,play/u,i,play"), 2_000));

    assertThat(weight(both)).isEqualTo(weight(List.of(Reaction.event("i", "play", 2, 1))));
  }

  @Test
  void twoLogsThatOpenAlikeAddUpButALogThatHasGrownCountsOnce() throws IOException {
    String monday = "user,item,event/u,a,play/u,i,play";
    List<Reaction> all = new ArrayList<>(asSent(write(monday), 1_000));
    all.addAll(asSent(write(monday + "/u,z,play"), 2_000));
    all.addAll(asSent(write("user,item,event/u,a,play/u,b,play/u,i,play"), 3_000));

    assertThat(weight(all)).isEqualTo(weight(List.of(Reaction.event("i", "play", 2, 1))));
  }

  /** The reactions that the service makes of a file that is sent at this time. */
  private static List<Reaction> asSent(Path log, long time) {
    List<Reaction> all = new ArrayList<>();
    FeedbackSource.open(log, new FileOptions())
        .orElseThrow()
        .read(
            Progress.NONE,
            (user, sent) -> all.add(Conversions.reaction(new Key("c", user), sent, time)));
    return all.stream().filter(reaction -> reaction.item().equals("i")).toList();
  }

  private static double weight(List<Reaction> reactions) {
    History history = History.of(reactions, 10, FeedbackRules.DEFAULT);
    return new Weigher(FeedbackRules.DEFAULT).weight(history.items().iterator().next());
  }

  private Path write(String table) throws IOException {
    return Files.writeString(folder.resolve("log.csv"), table.replace('/', '\n'));
  }
}
