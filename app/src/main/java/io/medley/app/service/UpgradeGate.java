package io.medley.app.service;

import static org.apache.kafka.clients.CommonClientConfigs.CLIENT_ID_CONFIG;

import io.medley.app.process.Release;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an instance out of its consumer group while instances of another release are in it. They
 * would share changelogs and repartition topics, and an earlier release cannot read the formats
 * that a later one writes there. Each member shows its release at the end of its client id.
 */
final class UpgradeGate implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UpgradeGate.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final String MARK = "-medley-" + Release.version();

  /** Who is in the group. */
  private enum Members {
    NONE_OR_CURRENT,
    OTHER_RELEASE,
    /** Kafka does not answer. */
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

  /** The properties of a member of the group, with this release's mark on its client id. */
  static Map<String, Object> marked(Map<String, Object> config) {
    Map<String, Object> marked = new HashMap<>(config);
    marked.put(CLIENT_ID_CONFIG, config.get(CLIENT_ID_CONFIG) + MARK);
    return marked;
  }

  /** Waits on a thread of its own until the group may be joined, and then joins it. */
  void whenOpen(Consumer<Admin> join, Consumer<Throwable> onFailure) {
    thread =
        new Thread(
            () -> {
              Admin admin = Admin.create(settings.client("admin"));
              try {
                awaitOpen(admin);
                holding = false;
                join.accept(admin);
              } catch (InterruptedException | InterruptException closing) {
                LOG.debug("Stopped before joining the group", closing);
              } catch (RuntimeException e) {
                onFailure.accept(e);
              } finally {
                admin.close(Duration.ZERO);
              }
            },
            "medley-upgrade");
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether another release is known to be doing the processing. */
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

  private void awaitOpen(Admin admin) throws InterruptedException {
    for (Members found = look(admin); found != Members.NONE_OR_CURRENT; found = look(admin)) {
      if (found == Members.OTHER_RELEASE && !holding) {
        LOG.warn(
            "Instances of another release are running. This one serves selections and takes"
                + " writes, and starts processing once the last of them has stopped");
        holding = true;
      }
      Thread.sleep(POLL.toMillis());
    }
  }

  private Members look(Admin admin) {
    try {
      ConsumerGroupDescription description =
          Cluster.await(admin.describeConsumerGroups(List.of(group)).all()).get(group);
      return Objects.requireNonNull(description).members().stream()
              .allMatch(member -> member.clientId().endsWith(MARK) || isThisInstance(member))
          ? Members.NONE_OR_CURRENT
          : Members.OTHER_RELEASE;
    } catch (GroupIdNotFoundException firstStart) {
      return Members.NONE_OR_CURRENT;
    } catch (RetriableException outage) {
      return Members.UNKNOWN;
    }
  }

  private boolean isThisInstance(MemberDescription member) {
    // Streams adds each thread's number to the id.
    return ownInstanceId != null
        && member.groupInstanceId().orElse("").matches(Pattern.quote(ownInstanceId) + "-\\d+");
  }
}
