package io.medley.faults;

import io.medley.app.embedded.EmbeddedBroker;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Kafka in a process of its own, which ends when its parent does. */
final class Broker {
  private Broker() {}

  /** Takes a folder, a port, and the name of a {@link Timeouts}. */
  public static void main(String[] args) throws IOException {
    Map<String, String> properties = new HashMap<>(Timeouts.valueOf(args[2]).broker());
    // It stands in for a cluster, whose brokers leave flushing to the system.
    properties.put("log.flush.interval.messages", Long.toString(Long.MAX_VALUE));
    EmbeddedBroker broker =
        EmbeddedBroker.start(Path.of(args[0]), Integer.parseInt(args[1]), properties);
    System.out.println("ready " + broker.address());
    System.in.transferTo(OutputStream.nullOutputStream());
    Runtime.getRuntime().halt(0);
  }
}
