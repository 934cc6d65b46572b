package io.medley.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The embedded broker in a process of its own, for runs that need no cluster. */
final class SingleBroker implements Brokers {
  private final Path folder;
  private final Timeouts timeouts;
  private final Jvm jvm;
  private volatile @Nullable JavaProcess process;
  private String address = "127.0.0.1:0";

  SingleBroker(Path folder, Timeouts timeouts, Jvm jvm) {
    this.folder = folder;
    this.timeouts = timeouts;
    this.jvm = jvm;
  }

  @Override
  public void start() throws IOException {
    String port = address.substring(address.indexOf(':') + 1);
    List<String> args = List.of(folder.resolve("kafka").toString(), port, timeouts.name());
    JavaProcess started = new JavaProcess(folder, "broker", jvm, Broker.class, args);
    process = started;
    Stack.patiently("the broker serves").until(() -> !started.readyLine().isEmpty());
    address = started.readyLine().substring("ready ".length());
  }

  @Override
  public void awaitHealthy() {
    // A lone broker has no replica, and leads everything once it serves.
  }

  @Override
  public void killAll() {
    JavaProcess running = process;
    if (running != null) {
      running.kill();
    }
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public List<String> settingsFor(String instance) {
    return List.of("bootstrap.servers=" + address);
  }

  @Override
  public void close() {
    killAll();
  }
}
