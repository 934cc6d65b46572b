package io.medley.faults;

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

/** One plan: faults one after another under traffic, and then the check. */
final class FaultRun {
  private static final int UPDATES_PER_TICK = 5;

  /**
   * What a fault cost.
   *
   * @param recovery from {@link Fault#recoveryFrom} until every catalogue has published an update
   *     that was sent after that
   * @param stall the greatest age of any catalogue's set, from the fault until all had settled
   */
  record Outcome(Fault fault, Duration recovery, Duration stall) {}

  private final CheckedTraffic checked;
  private final Stack stack;
  private final Timeouts timeouts;
  private final Random random;
  private final InstanceFaults instance;
  private final ClusterFaults cluster;
  private final LargeCatalog large;

  private FaultRun(CheckedTraffic checked, Timeouts timeouts, Random random) {
    this.checked = checked;
    this.stack = checked.stack;
    this.timeouts = timeouts;
    this.random = random;
    instance = new InstanceFaults(checked);
    cluster = new ClusterFaults(checked);
    large = new LargeCatalog(checked, random);
  }

  /** Random itself gives nearly the same first numbers for seeds such as 1, 2 and 3. */
  static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  /**
   * Runs the plan on a new stack.
   *
   * @throws RuntimeException if a promise is broken, an instance dies, or the stack does not
   *     recover
   */
  static List<Outcome> run(long seed, Plan plan, Timeouts timeouts, Path folder, PrintWriter out)
      throws IOException, InterruptedException {
    String brokers = plan.layout().cluster() ? "3 brokers" : "1 broker";
    out.printf(
        "seed %s: %s, %s instances, %s%n", seed, brokers, plan.firstInstances(), plan.faults());
    List<Outcome> outcomes = new ArrayList<>();
    try (Stack stack = new Stack(folder, timeouts, plan.layout())) {
      if (plan.faults().contains(Fault.UPGRADE)) {
        stack.useRelease();
      }
      stack.start(plan.firstInstances());
      try (CheckedTraffic checked = new CheckedTraffic(stack, seed, UPDATES_PER_TICK)) {
        FaultRun run = new FaultRun(checked, timeouts, random(seed));
        if (plan.needsLargeCatalog()) {
          run.large.load();
        }
        checked.traffic.start();
        checked.settle();
        for (Fault fault : plan.faults()) {
          // An upgrade comes first, if at all.
          if (fault != Fault.UPGRADE) {
            checked.traffic.resendOldRatings();
            checked.experiment.start();
          }
          outcomes.add(run.measure(fault, out));
        }
        checked.verify(folder, out);
        if (plan.layout().cluster()) {
          stack.cluster().verifyRights(out);
        }
      }
    }
    return outcomes;
  }

  private Outcome measure(Fault fault, PrintWriter out) throws IOException, InterruptedException {
    if (fault != Fault.UPGRADE) {
      checked.reshard(random);
    }
    // A random wait, so that the fault can fall anywhere in a move, and between two commits.
    Thread.sleep(random.nextInt(500));
    Instant start = Instant.now();
    checked.observer.takeLongestStall();
    checked.traffic.spoilOne();
    Duration recovery = inject(fault);
    checked.settle();
    HttpCheck.run(checked);
    // The large catalogue's clock does not tick, so the observer misses its stall.
    Duration stall = Collections.max(List.of(recovery, checked.observer.takeLongestStall()));
    out.printf(
        Locale.ROOT,
        "  %-22s recovered in %4.1f s, longest stall %4.1f s, settled after %3d s%n",
        fault,
        recovery.toMillis() / 1e3,
        stall.toMillis() / 1e3,
        Duration.between(start, Instant.now()).toSeconds());
    return new Outcome(fault, recovery, stall);
  }

  private Duration inject(Fault fault) throws IOException, InterruptedException {
    String catalog = Traffic.CATALOGS.get(random.nextInt(Traffic.CATALOGS.size()));
    String target = stack.owner(catalog);
    return switch (fault) {
      case KILL -> instance.restart(target, false);
      case KILL_MID_SOLVE -> instance.killMidSolve();
      case DELETE_STATE -> instance.restart(target, true);
      case KILL_BUILDING_VIEW -> instance.killWhileBuildingView(target);
      case PAUSE -> instance.pause(target, timeouts.pastSessionTimeout);
      case ADD_INSTANCE -> instance.add();
      case REMOVE_INSTANCE -> instance.remove(target);
      case FULL_DISK -> instance.fillDisk();
      case UPGRADE -> instance.upgrade();
      case CUT_OFF -> cluster.cutOff(target);
      case SLOW_LINK -> cluster.slowLink(target);
      case KILL_LEADER -> cluster.killBroker(stack.cluster().leaderOf(stack.partitionOf(catalog)));
      case KILL_COORDINATOR -> cluster.killBroker(stack.cluster().transactionCoordinator());
      case ROLL_BROKERS -> cluster.rollBrokers();
      case RESTART_BROKER -> cluster.restartAllBrokers();
      case REGISTRY_OUTAGE -> cluster.takeRegistryAway(timeouts.pastTransactionTimeout);
      case LONG_REGISTRY_OUTAGE -> cluster.takeRegistryAwayPastPollLimit();
      case KILL_LARGE -> large.killOwner();
      case KILL_LARGE_NO_STANDBY -> large.killEveryCopy();
    };
  }
}
