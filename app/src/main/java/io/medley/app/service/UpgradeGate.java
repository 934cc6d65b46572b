package io.medley.app.service;

import io.medley.app.cluster.Cluster;
import io.medley.app.settings.Settings;
import io.medley.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an instance out of its consumer group while instances of the first release are in it. They
 * would share changelogs and repartition topics, and cannot read the formats that this release
 * writes there. Such a group is known by its assignment, which lacks the topic of settings.
 */
final class UpgradeGate implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UpgradeGate.class);
  private static final Duration POLL = Duration.ofMillis(200);

  /** Who is in the group. */
  private enum Members {
    NONE_OR_CURRENT,
    EARLIER_RELEASE,
    /** A rebalance hides the assignment. */
    UNKNOWN
  }

  private final Settings settings;
  private final String group;
  private final @Nullable String ownInstanceId;
  private @Nullable Thread thread;
  private volatile boolean holding;

  /** The instance's {@code group.instance.id}, if it has one, does not count as a member. */
  UpgradeGate(Settings settings, String group, @Nullable String ownInstanceId) {
    this.settings = settings;
    this.group = group;
    this.ownInstanceId = ownInstanceId;
  }

  /** Waits on a thread of its own until the group may be joined, and then joins it. */
  void whenOpen(Runnable join, Consumer<Throwable> onFailure) {
    thread =
        new Thread(
            () -> {
              try {
                awaitOpen();
                holding = false;
                join.run();
              } catch (InterruptedException | InterruptException closing) {
                LOG.debug("Stopped before joining the group", closing);
              } catch (RuntimeException e) {
                onFailure.accept(e);
              }
            },
            "medley-upgrade");
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether the earlier release is known to be doing the processing. */
  boolean isHolding() {
    return holding;
  }

  @Override
  public void close() {
    if (thread != null) {
      thread.interrupt();
      try {
        thread.join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void awaitOpen() throws InterruptedException {
    Admin admin = Admin.create(settings.client("admin"));
    try {
      for (Members found = look(admin); found != Members.NONE_OR_CURRENT; found = look(admin)) {
        if (found == Members.EARLIER_RELEASE && !holding) {
          LOG.warn(
              "Instances of the earlier release are running. This one serves selections and takes"
                  + " writes, and starts processing once the last of them has stopped");
          holding = true;
        }
        Thread.sleep(POLL.toMillis());
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private Members look(Admin admin) {
    try {
      ConsumerGroupDescription description =
          Cluster.await(admin.describeConsumerGroups(List.of(group)).all()).get(group);
      return membersOf(Objects.requireNonNull(description), settings.topics());
    } catch (GroupIdNotFoundException firstStart) {
      return Members.NONE_OR_CURRENT;
    } catch (RetriableException outage) {
      return Members.UNKNOWN;
    }
  }

  private Members membersOf(ConsumerGroupDescription description, Topics topics) {
    if (description.members().stream().allMatch(this::isThisInstance)) {
      return Members.NONE_OR_CURRENT;
    } else if (description.groupState() != GroupState.STABLE) {
      return Members.UNKNOWN;
    }
    Set<String> assigned =
        description.members().stream()
            .flatMap(member -> member.assignment().topicPartitions().stream())
            .map(TopicPartition::topic)
            .collect(Collectors.toSet());
    if (assigned.contains(topics.catalogs())) {
      return Members.NONE_OR_CURRENT;
    }
    // Between the two rebalances that move a task, its partitions have no owner.
    return assigned.contains(topics.items()) ? Members.EARLIER_RELEASE : Members.UNKNOWN;
  }

  private boolean isThisInstance(MemberDescription member) {
    // Streams adds each thread's number to the id.
    return ownInstanceId != null
        && member.groupInstanceId().orElse("").matches(Pattern.quote(ownInstanceId) + "-\\d+");
  }
}
