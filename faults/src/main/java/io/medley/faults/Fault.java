package io.medley.faults;

import java.util.List;
import java.util.Locale;

/** What is done to the stack. An instance is picked from those that own a catalogue. */
enum Fault {
  KILL("SIGKILL, and a restart at once", "the kill"),
  KILL_MID_SOLVE("SIGKILL in a solve; others take over", "the kill"),
  DELETE_STATE("SIGKILL, and a restart without the data folder", "the kill"),
  KILL_BUILDING_VIEW("SIGKILL, and another while the instance builds its view", "the second kill"),
  PAUSE("paused past the session timeout", "resuming"),
  ADD_INSTANCE("an instance joins", "the end of the rebalance"),
  REMOVE_INSTANCE("an instance leaves on SIGTERM", "its exit"),
  FULL_DISK("a full disk stops an instance; others take over", "its exit"),
  CUT_OFF("an instance is cut off from the brokers; others take over", "the cut"),
  SLOW_LINK("an instance's link adds 200 ms to each round trip", "the link's return to speed"),
  KILL_LEADER("SIGKILL of a shard's leading broker", "the kill"),
  KILL_COORDINATOR("SIGKILL of a transaction coordinator", "the kill"),
  ROLL_BROKERS("the three brokers restart in turn", "the last one's return"),
  RESTART_BROKER("SIGKILL and restart of every broker at once", "their return"),
  REGISTRY_OUTAGE("no registry, while items come under a new schema", "its return"),
  LONG_REGISTRY_OUTAGE("no registry for longer than `max.poll.interval.ms`", "its return"),
  UPGRADE("a rolling upgrade from the last release", "the last old instance's exit"),
  KILL_LARGE("SIGKILL with a million items; a standby takes over", "the kill"),
  KILL_LARGE_NO_STANDBY("SIGKILL with a million items and no standby", "the kill");

  /** What runs unless others are asked for. */
  static final List<Fault> BY_DEFAULT =
      List.of(
          KILL,
          KILL_MID_SOLVE,
          DELETE_STATE,
          KILL_BUILDING_VIEW,
          PAUSE,
          ADD_INSTANCE,
          REMOVE_INSTANCE,
          FULL_DISK,
          RESTART_BROKER,
          REGISTRY_OUTAGE);

  /** How the manual's table names it. */
  final String description;

  /** The moment from which its recovery is timed. */
  final String recoveryFrom;

  Fault(String description, String recoveryFrom) {
    this.description = description;
    this.recoveryFrom = recoveryFrom;
  }

  boolean needsCluster() {
    return switch (this) {
      case CUT_OFF, SLOW_LINK, KILL_LEADER, KILL_COORDINATOR, ROLL_BROKERS -> true;
      default -> false;
    };
  }

  boolean needsLargeCatalog() {
    return this == KILL_LARGE || this == KILL_LARGE_NO_STANDBY;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
