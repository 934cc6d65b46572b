package io.medley.faults;

import java.util.Locale;

/** What is done to the stack. An instance is picked from those that own a catalogue. */
enum Fault {
  /** SIGKILL, and a start on the same folder at once. */
  KILL,
  /** SIGKILL while a selection runs; the instance stays down until the others have taken over. */
  KILL_MID_SOLVE,
  /** SIGKILL, and a start at once without the data folder. */
  DELETE_STATE,
  /** SIGSTOP until the session has timed out, and then SIGCONT. */
  PAUSE,
  /** SIGKILL of the only broker, and a start at once. */
  RESTART_BROKER,
  /** No registry until transactions have timed out, while items come under a new schema. */
  REGISTRY_OUTAGE,
  ADD_INSTANCE,
  /** SIGTERM. */
  REMOVE_INSTANCE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
