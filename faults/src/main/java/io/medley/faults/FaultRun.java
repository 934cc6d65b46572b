package io.medley.faults;

import io.medley.schemas.Key;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** One seed: faults one after another under traffic, and then the check. */
final class FaultRun {
  private static final int UPDATES_PER_TICK = 5;
  private static final int TRIES_TO_HIT_A_SOLVE = 3;

  /**
   * What a fault cost.
   *
   * @param recovery from the end of the fault until every catalogue has published a later update
   * @param stall the greatest age of any catalogue's set, from the fault until all had settled
   */
  record Outcome(Fault fault, Duration recovery, Duration stall) {}

  private final CheckedTraffic checked;
  private final Stack stack;
  private final Timeouts timeouts;
  private final Random random;

  private FaultRun(CheckedTraffic checked, Timeouts timeouts, Random random) {
    this.checked = checked;
    this.stack = checked.stack;
    this.timeouts = timeouts;
    this.random = random;
  }

  /**
   * Runs up to {@code count} of the faults, in the seed's order.
   *
   * @throws RuntimeException if a promise is broken, an instance dies, or the stack does not
   *     recover
   */
  static List<Outcome> run(
      long seed, List<Fault> kinds, int count, Timeouts timeouts, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    // Random gives nearly the same first numbers for seeds such as 1, 2 and 3.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Fault> allowed = new ArrayList<>(kinds);
    Collections.shuffle(allowed, random);
    List<Fault> plan = allowed.subList(0, Math.min(count, allowed.size()));
    int instances = firstInstances(plan);
    out.printf("seed %s: %s instances, %s%n", seed, instances, plan);
    List<Outcome> outcomes = new ArrayList<>();
    try (Stack stack = new Stack(folder, timeouts, JavaProcess.SMALL_JVM)) {
      stack.start(instances);
      try (CheckedTraffic checked = new CheckedTraffic(stack, seed, UPDATES_PER_TICK)) {
        FaultRun run = new FaultRun(checked, timeouts, random);
        checked.traffic.start();
        run.settle();
        for (Fault fault : plan) {
          Outcome outcome = run.inject(fault);
          outcomes.add(outcome);
          out.printf(
              Locale.ROOT,
              "  %-16s recovered in %4.1f s, longest stall %4.1f s, now %s instances%n",
              fault,
              outcome.recovery().toMillis() / 1e3,
              outcome.stall().toMillis() / 1e3,
              stack.instances().size());
        }
        checked.verify(folder, out);
      }
    }
    return outcomes;
  }

  /** How many instances to start with, so that two or three run throughout the plan. */
  private static int firstInstances(List<Fault> plan) {
    int add = plan.indexOf(Fault.ADD_INSTANCE);
    int remove = plan.indexOf(Fault.REMOVE_INSTANCE);
    return remove >= 0 && (add < 0 || remove < add) ? 3 : 2;
  }

  private Outcome inject(Fault fault) throws IOException, InterruptedException {
    // A random wait, so that the fault can fall anywhere between two commits.
    Thread.sleep(random.nextInt(500));
    checked.observer.takeLongestStall();
    checked.traffic.spoilOne();
    String target = stack.owner(Traffic.CATALOGS.get(random.nextInt(Traffic.CATALOGS.size())));
    Duration recovery =
        switch (fault) {
          case KILL -> restart(target, false);
          case KILL_MID_SOLVE -> killMidSolve();
          case DELETE_STATE -> restart(target, true);
          case PAUSE -> pause(stack.instance(target));
          case RESTART_BROKER -> restartBroker();
          case REGISTRY_OUTAGE -> takeRegistryAway();
          case ADD_INSTANCE -> add();
          case REMOVE_INSTANCE -> remove(target);
        };
    settle();
    HttpCheck.run(checked);
    return new Outcome(fault, recovery, checked.observer.takeLongestStall());
  }

  private Duration restart(String target, boolean withoutData) throws IOException {
    stack.release(target).kill();
    if (withoutData) {
      stack.deleteData(target);
    }
    stack.startInstance(target);
    return recovery();
  }

  /** A first version with the trigger "restore" shows that the kill fell between feed and set. */
  private Duration killMidSolve() throws IOException {
    for (int tries = 0; tries < TRIES_TO_HIT_A_SOLVE; tries++) {
      String target = stack.owner(Traffic.ARCHIVE);
      Key feed = checked.traffic.slowFeed();
      checked
          .observer
          .stored(feed)
          .orTimeout(Stack.LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)
          .join();
      stack.release(target).kill();
      Duration recovery = recovery();
      stack.await(
          "the interrupted selection is published",
          () -> checked.observer.read(committed -> !committed.selectionsOf(feed).isEmpty()));
      stack.startInstance(target);
      String trigger = checked.observer.read(seen -> seen.selectionsOf(feed).get(0).getTrigger());
      if (trigger.equals("restore")) {
        return recovery;
      }
      settle();
    }
    throw new IllegalStateException("every solve ended before the kill; enlarge the archive");
  }

  private Duration pause(JavaProcess target) throws IOException, InterruptedException {
    target.signal("STOP");
    Thread.sleep(timeouts.pastSessionTimeout.toMillis());
    target.signal("CONT");
    return recovery();
  }

  private Duration restartBroker() throws IOException {
    stack.killBroker();
    stack.startBroker();
    return recovery();
  }

  private Duration takeRegistryAway() throws IOException, InterruptedException {
    Runnable useNewSchema = checked.sender.prepareNewSchema();
    stack.stopRegistry();
    useNewSchema.run();
    Thread.sleep(timeouts.pastTransactionTimeout.toMillis());
    stack.startRegistry();
    return recovery();
  }

  private Duration add() throws IOException {
    stack.addInstance();
    stack.awaitSettled();
    return recovery();
  }

  private Duration remove(String target) throws InterruptedException {
    stack.release(target).terminate();
    return recovery();
  }

  private Duration recovery() {
    Instant start = Instant.now();
    checked.awaitCaughtUp();
    return Duration.between(start, Instant.now());
  }

  private void settle() {
    stack.awaitSettled();
    checked.awaitCaughtUp();
  }
}
