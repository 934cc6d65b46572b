package io.medley.faults;

import io.medley.schemas.Key;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Faults of one instance, its process or its disk. Each returns the time to recover. */
final class InstanceFaults {
  private static final int TRIES_TO_HIT_A_SOLVE = 3;

  private final CheckedTraffic checked;
  private final Stack stack;

  InstanceFaults(CheckedTraffic checked) {
    this.checked = checked;
    this.stack = checked.stack;
  }

  Duration restart(String target, boolean withoutData) throws IOException {
    stack.release(target).kill();
    if (withoutData) {
      stack.deleteData(target);
    }
    stack.startInstance(target);
    return checked.timeRecovery();
  }

  /** The instance reads the views from their topic before it joins the group or is ready. */
  Duration killWhileBuildingView(String target) throws IOException {
    stack.release(target).kill();
    stack.deleteData(target);
    stack.startInstance(target);
    Stack.patiently("the instance opens its store of views")
        .pollInterval(Duration.ofMillis(5))
        .until(() -> stack.hasOpenedItsViews(target));
    if (!stack.instance(target).readyLine().isEmpty()) {
      throw new IllegalStateException("the instance was ready before it could be killed");
    }
    return restart(target, false);
  }

  /** A first version with the trigger "restore" shows that the kill fell between feed and set. */
  Duration killMidSolve() throws IOException {
    for (int tries = 0; tries < TRIES_TO_HIT_A_SOLVE; tries++) {
      String target = stack.owner(Traffic.ARCHIVE);
      Key feed = checked.traffic.slowFeed();
      checked
          .observer
          .stored(feed)
          .orTimeout(Stack.LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)
          .join();
      stack.release(target).kill();
      Duration recovery = checked.timeRecovery();
      stack.await(
          "the interrupted selection is published",
          () -> checked.observer.read(committed -> !committed.selectionsOf(feed).isEmpty()));
      stack.startInstance(target);
      String trigger = checked.observer.read(seen -> seen.selectionsOf(feed).get(0).getTrigger());
      if (trigger.equals("restore")) {
        return recovery;
      }
      checked.settle();
    }
    throw new IllegalStateException("every solve ended before the kill; enlarge the archive");
  }

  Duration pause(String target, Duration length) throws IOException, InterruptedException {
    stack.instance(target).signal("STOP");
    Thread.sleep(length.toMillis());
    stack.instance(target).signal("CONT");
    return checked.timeRecovery();
  }

  Duration add() throws IOException {
    stack.addInstance();
    stack.awaitSettled();
    return checked.timeRecovery();
  }

  Duration remove(String target) throws IOException, InterruptedException {
    stack.release(target).terminate();
    Duration recovery = checked.timeRecovery();
    stack.deleteData(target);
    return recovery;
  }

  /**
   * The instance must stop and say why, refuse to start while the disk is full, and then start on
   * the same folder once there is room.
   */
  Duration fillDisk() throws IOException {
    String target = stack.owner(Traffic.ARCHIVE);
    JavaProcess running = stack.release(target);
    stack.disk(target).fill();
    checked.traffic.overflowWriteBuffers();
    requireClearStop(running);
    Duration recovery = checked.timeRecovery();
    // Kafka Streams deletes the stores that it could not close, which frees some room.
    stack.disk(target).fill();
    stack.startInstance(target);
    requireClearStop(stack.release(target));
    stack.disk(target).makeRoom();
    stack.startInstance(target);
    return recovery;
  }

  /** Replaces the release's instances one at a time, as the manual says. */
  Duration upgrade() throws IOException, InterruptedException {
    stack.useTodaysBuild();
    List<String> old = new ArrayList<>(stack.instances());
    while (true) {
      String target = old.remove(0);
      stack.release(target).terminate();
      Instant exit = Instant.now();
      stack.startInstance(target);
      if (old.isEmpty()) {
        return checked.timeRecoveryFrom(exit);
      }
      stack.await("the new instance is ready", () -> !stack.instance(target).readyLine().isEmpty());
      checked.awaitCaughtUp();
      if (!stack.members().equals(Set.copyOf(old))) {
        throw new IllegalStateException("the group is " + stack.members() + ", not just " + old);
      }
    }
  }

  private static void requireClearStop(JavaProcess instance) throws IOException {
    try {
      Stack.patiently("the full disk stops the instance").until(() -> !instance.isAlive());
    } finally {
      instance.kill();
    }
    String said = instance.lastLogLine();
    if (instance.exitCode() != 1 || !said.startsWith("medley: the disk is full")) {
      throw new IllegalStateException(
          "on a full disk, an instance ended with " + instance.exitCode() + " and said: " + said);
    }
  }
}
