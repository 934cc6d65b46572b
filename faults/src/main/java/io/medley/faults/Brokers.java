package io.medley.faults;

import java.io.IOException;
import java.util.List;

/** The Kafka of a {@link Stack}. */
interface Brokers extends AutoCloseable {
  /** Starts each broker that is not running, on its earlier port and logs, and waits for it. */
  void start() throws IOException;

  /** Waits until every replica has caught up, and each broker leads its share of partitions. */
  void awaitHealthy();

  /** Sends SIGKILL to every broker. */
  void killAll();

  /** Where the run's own clients connect, with every right. */
  String address();

  /** The lines of an instance's settings file that connect it. */
  List<String> settingsFor(String instance);

  @Override
  void close();
}
