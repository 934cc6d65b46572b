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

  private final Trial trial;
  private final Stack stack;
  private final Pace pace;
  private final Random random;

  private FaultRun(Trial trial, Pace pace, Random random) {
    this.trial = trial;
    this.stack = trial.stack;
    this.pace = pace;
    this.random = random;
  }

  /**
   * Runs up to {@code count} of the faults, in the seed's order.
   *
   * @throws RuntimeException if a promise is broken, an instance dies, or the stack does not
   *     recover
   */
  static List<Outcome> run(
      long seed, List<Fault> kinds, int count, Pace pace, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    // The first draws of small neighbouring seeds are alike.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Fault> deck = new ArrayList<>(kinds);
    Collections.shuffle(deck, random);
    List<Fault> plan = deck.subList(0, Math.min(count, deck.size()));
    int instances = firstInstances(plan);
    out.printf("seed %s: %s instances, %s%n", seed, instances, plan);
    List<Outcome> outcomes = new ArrayList<>();
    try (Stack stack = new Stack(folder, pace, Child.FRUGAL)) {
      stack.start(instances);
      try (Trial trial = new Trial(stack, seed, UPDATES_PER_TICK)) {
        FaultRun run = new FaultRun(trial, pace, random);
        trial.traffic.start();
        run.settle();
        for (Fault fault : plan) {
          Outcome outcome = run.suffer(fault);
          outcomes.add(outcome);
          out.printf(
              Locale.ROOT,
              "  %-16s recovered in %4.1f s, longest stall %4.1f s, now %s instances%n",
              fault,
              outcome.recovery().toMillis() / 1e3,
              outcome.stall().toMillis() / 1e3,
              stack.instances().size());
        }
        trial.verify(folder, out);
      }
    }
    return outcomes;
  }

  /** So that there are two or three throughout. */
  private static int firstInstances(List<Fault> plan) {
    int add = plan.indexOf(Fault.ADD_INSTANCE);
    int remove = plan.indexOf(Fault.REMOVE_INSTANCE);
    return remove >= 0 && (add < 0 || remove < add) ? 3 : 2;
  }

  private Outcome suffer(Fault fault) throws IOException, InterruptedException {
    // Lands anywhere in the cycle of traffic and commits.
    Thread.sleep(random.nextInt(500));
    trial.observer.takeLongestStall();
    trial.traffic.spoilOne();
    String victim = stack.owner(Traffic.CATALOGS.get(random.nextInt(Traffic.CATALOGS.size())));
    Duration recovery =
        switch (fault) {
          case KILL -> restart(victim, false);
          case KILL_MID_SOLVE -> killMidSolve();
          case DELETE_STATE -> restart(victim, true);
          case PAUSE -> pause(stack.instance(victim));
          case RESTART_BROKER -> restartBroker();
          case REGISTRY_OUTAGE -> takeRegistryAway();
          case ADD_INSTANCE -> add();
          case REMOVE_INSTANCE -> remove(victim);
        };
    settle();
    HttpCheck.run(trial);
    return new Outcome(fault, recovery, trial.observer.takeLongestStall());
  }

  private Duration restart(String victim, boolean withoutData) throws IOException {
    stack.release(victim).kill();
    if (withoutData) {
      stack.deleteData(victim);
    }
    stack.startInstance(victim);
    return recovery();
  }

  /** A first version with the trigger "restore" shows that the kill fell between feed and set. */
  private Duration killMidSolve() throws IOException {
    for (int tries = 0; tries < TRIES_TO_HIT_A_SOLVE; tries++) {
      String victim = stack.owner(Traffic.ARCHIVE);
      Key feed = trial.traffic.slowFeed();
      trial.observer.stored(feed).orTimeout(Stack.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
      stack.release(victim).kill();
      Duration recovery = recovery();
      stack.await(
          "the interrupted selection is published",
          () -> trial.observer.read(evidence -> !evidence.selectionsOf(feed).isEmpty()));
      stack.startInstance(victim);
      String trigger = trial.observer.read(seen -> seen.selectionsOf(feed).get(0).getTrigger());
      if (trigger.equals("restore")) {
        return recovery;
      }
      settle();
    }
    throw new IllegalStateException("every solve ended before the kill; enlarge the archive");
  }

  private Duration pause(Child victim) throws IOException, InterruptedException {
    victim.signal("STOP");
    Thread.sleep(pace.pastSessionTimeout.toMillis());
    victim.signal("CONT");
    return recovery();
  }

  private Duration restartBroker() throws IOException {
    stack.killBroker();
    stack.startBroker();
    return recovery();
  }

  private Duration takeRegistryAway() throws IOException, InterruptedException {
    Runnable useNewSchema = trial.sender.prepareNewSchema();
    stack.stopRegistry();
    useNewSchema.run();
    Thread.sleep(pace.pastTransactionTimeout.toMillis());
    stack.startRegistry();
    return recovery();
  }

  private Duration add() throws IOException {
    stack.addInstance();
    stack.awaitSettled();
    return recovery();
  }

  private Duration remove(String victim) throws InterruptedException {
    stack.release(victim).terminate();
    return recovery();
  }

  private Duration recovery() {
    Instant start = Instant.now();
    trial.awaitCaughtUp();
    return Duration.between(start, Instant.now());
  }

  private void settle() {
    stack.awaitSettled();
    trial.awaitCaughtUp();
  }
}
