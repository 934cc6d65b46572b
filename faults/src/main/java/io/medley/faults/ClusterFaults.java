package io.medley.faults;

import java.io.IOException;
import java.time.Duration;

/** Faults of the brokers, the way to them, and the registry. Each returns the time to recover. */
final class ClusterFaults {
  private static final int ROUNDS_ON_A_SLOW_LINK = 2;

  private final CheckedTraffic checked;
  private final Stack stack;

  ClusterFaults(CheckedTraffic checked) {
    this.checked = checked;
    this.stack = checked.stack;
  }

  Duration restartAllBrokers() throws IOException {
    stack.brokers.killAll();
    stack.brokers.start();
    Duration recovery = checked.timeRecovery();
    stack.brokers.awaitHealthy();
    return recovery;
  }

  /** The broker stays down until Medley has recovered on the other two. */
  Duration killBroker(int node) throws IOException {
    stack.cluster().release(node).kill();
    Duration recovery = checked.timeRecovery();
    stack.brokers.start();
    stack.brokers.awaitHealthy();
    return recovery;
  }

  Duration rollBrokers() throws IOException, InterruptedException {
    for (int node : SecuredCluster.NODES) {
      stack.cluster().release(node).terminate();
      stack.brokers.start();
      stack.brokers.awaitHealthy();
    }
    return checked.timeRecovery();
  }

  /** The link stays cut until the others have taken over, and the instance says it is not ready. */
  Duration cutOff(String target) {
    Link link = stack.cluster().link(target);
    link.set(Link.State.CUT);
    Duration recovery = checked.timeRecovery();
    stack.await("the group drops the instance", () -> !stack.members().contains(target));
    stack.await("the instance is not ready", () -> !HttpCheck.isReady(stack.httpUrl(target)));
    link.set(Link.State.CLEAR);
    return recovery;
  }

  /** Every catalogue must go on publishing, and every instance answering, while it is slow. */
  Duration slowLink(String target) throws IOException, InterruptedException {
    Link link = stack.cluster().link(target);
    link.set(Link.State.SLOW);
    for (int round = 0; round < ROUNDS_ON_A_SLOW_LINK; round++) {
      HttpCheck.run(checked);
    }
    link.set(Link.State.CLEAR);
    return checked.timeRecovery();
  }

  Duration takeRegistryAway(Duration length) throws IOException, InterruptedException {
    stopRegistryAndNeedIt();
    Thread.sleep(length.toMillis());
    stack.startRegistry();
    return checked.timeRecovery();
  }

  Duration takeRegistryAwayPastPollLimit() throws IOException, InterruptedException {
    stopRegistryAndNeedIt();
    stack.await(
        "an instance leaves the group for want of a poll",
        () -> !stack.members().containsAll(stack.instances()));
    stack.startRegistry();
    return checked.timeRecovery();
  }

  /** Instances cache schemas, so only a new one makes them wait for the registry. */
  private void stopRegistryAndNeedIt() {
    Runnable useNewSchema = checked.sender.prepareNewSchema();
    stack.stopRegistry();
    useNewSchema.run();
  }
}
