package io.medley.faults;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The listeners of a cluster's brokers. Clients go wherever a broker tells them to, so each
 * instance has a listener of its own on every broker, advertised at that instance's {@link Link}.
 */
final class ClusterPorts implements AutoCloseable {
  private static final String CONTROLLER = "controller";

  /** For the brokers themselves and the run's own clients, without a password. */
  static final String TRUSTED = "trusted";

  private record Listener(int node, String name, int port, int advertisedPort) {}

  private final List<Listener> listeners = new ArrayList<>();
  private final Map<String, Link> links = new HashMap<>();

  // Below the ports that the system gives to clients, which could take that of a stopped broker.
  private int lastPort = ThreadLocalRandom.current().nextInt(15_000, 30_000);

  ClusterPorts(List<Integer> nodes, List<String> instances) throws IOException {
    instances.forEach(instance -> links.put(instance, new Link()));
    for (int node : nodes) {
      for (String name : List.of(CONTROLLER, TRUSTED)) {
        int port = freePort();
        listeners.add(new Listener(node, name, port, port));
      }
      for (String instance : instances) {
        int port = freePort();
        listeners.add(new Listener(node, instance, port, link(instance).forwardTo(port)));
      }
    }
  }

  Link link(String instance) {
    return Objects.requireNonNull(links.get(instance));
  }

  /** The value of {@code bootstrap.servers} for an instance, or for {@link #TRUSTED}. */
  String address(String name) {
    return named(name).stream().map(each -> at(each.advertisedPort())).collect(joining(","));
  }

  /** The lines of a broker's properties that say who listens where. */
  List<String> propertiesOf(int node) {
    List<String> lines = new ArrayList<>();
    List<String> bound = new ArrayList<>();
    List<String> advertised = new ArrayList<>();
    List<String> protocols = new ArrayList<>();
    for (Listener listener : listeners) {
      if (listener.node() == node) {
        String name = upper(listener.name());
        boolean secured = links.containsKey(listener.name());
        bound.add(name + "://" + at(listener.port()));
        advertised.add(name + "://" + at(listener.advertisedPort()));
        protocols.add(name + (secured ? ":SASL_PLAINTEXT" : ":PLAINTEXT"));
        if (secured) {
          lines.add(
              "listener.name.%s.scram-sha-512.sasl.jaas.config=%s required;"
                  .formatted(listener.name(), SecuredCluster.LOGIN_MODULE));
        }
      }
    }
    lines.add("listeners=" + String.join(",", bound));
    lines.add("advertised.listeners=" + String.join(",", advertised));
    lines.add("listener.security.protocol.map=" + String.join(",", protocols));
    lines.add("inter.broker.listener.name=" + upper(TRUSTED));
    lines.add("controller.listener.names=" + upper(CONTROLLER));
    lines.add(
        named(CONTROLLER).stream()
            .map(each -> each.node() + "@" + at(each.port()))
            .collect(joining(",", "controller.quorum.voters=", "")));
    return lines;
  }

  @Override
  public void close() {
    links.values().forEach(Link::close);
  }

  private List<Listener> named(String name) {
    return listeners.stream().filter(listener -> listener.name().equals(name)).toList();
  }

  private int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(++lastPort, 0, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    } catch (BindException taken) {
      return freePort();
    }
  }

  private static String at(int port) {
    return "127.0.0.1:" + port;
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }
}
