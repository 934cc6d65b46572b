package io.medley.topology.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.Options;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import org.junit.jupiter.api.Test;

class RequestIndexTest {
  private long revision = 1;
  private long now;
  private boolean building;

  // Making an index takes 100 nanoseconds: the clock moves between the two readings around it.
  private final RequestIndex index = new RequestIndex(() -> revision, this::readClock);

  @Test
  void anIndexServesWhileNothingChangesAndForAWhileAfterAChange() {
    Recommender first = get(0);
    now += 1_000_000;
    assertThat(get(0)).isSameAs(first);

    revision++;
    assertThat(index.oldestServed()).isEqualTo(2);
    Recommender second = get(0);
    assertThat(second).isNotSameAs(first);

    revision++;
    assertThat(get(0)).isSameAs(second);
    assertThat(index.oldestServed()).isEqualTo(2);
    now += 2_000;
    assertThat(get(0)).isNotSameAs(second);
    assertThat(index.oldestServed()).isEqualTo(3);
  }

  @Test
  void aRequestThatMetAChangedItemCanInsistOnANewIndex() {
    Recommender first = get(0);
    revision++;

    assertThat(get(revision)).isNotSameAs(first);
  }

  private Recommender get(long leastRevision) {
    return index.get(
        leastRevision,
        () -> {
          building = true;
          return new RequestIndex.Taken(
              new LearnedCatalog(1).recommender(Options.builder().build()), revision);
        });
  }

  private long readClock() {
    long reading = now;
    now += building ? 100 : 0;
    building = false;
    return reading;
  }
}
