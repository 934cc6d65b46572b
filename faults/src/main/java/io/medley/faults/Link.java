package io.medley.faults;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Utils;

/** The network between one instance and the brokers: a TCP proxy on loopback that can misbehave. */
final class Link implements AutoCloseable {
  /** A slow link holds each chunk for this long, in either direction. */
  static final Duration DELAY = Duration.ofMillis(100);

  private static final int CHUNK_BYTES = 16 * 1024;
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  enum State {
    CLEAR,
    SLOW,
    /**
     * Nothing passes and neither end is told, as when packets are dropped. What was sent meanwhile
     * arrives late, once the link is back.
     */
    CUT
  }

  private final Set<AutoCloseable> sockets = ConcurrentHashMap.newKeySet();
  private State state = State.CLEAR;

  /** Starts to pass connections on to a port of loopback, and returns the port to connect to. */
  int forwardTo(int target) throws IOException {
    ServerSocket server = new ServerSocket(0, 0, LOOPBACK);
    sockets.add(server);
    inBackground(
        () -> {
          try {
            while (true) {
              connect(server.accept(), target);
            }
          } catch (IOException closed) {
            sockets.remove(server);
          }
        });
    return server.getLocalPort();
  }

  synchronized void set(State newState) {
    state = newState;
    notifyAll();
  }

  @Override
  public void close() {
    sockets.forEach(this::drop);
    set(State.CLEAR);
  }

  private void connect(Socket client, int target) {
    sockets.add(client);
    try {
      Socket server = new Socket(LOOPBACK, target);
      sockets.add(server);
      inBackground(() -> copy(client, server));
      inBackground(() -> copy(server, client));
    } catch (IOException brokerIsDown) {
      drop(client);
    }
  }

  private void copy(Socket from, Socket to) {
    byte[] chunk = new byte[CHUNK_BYTES];
    try {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      for (int length = in.read(chunk); ; length = in.read(chunk)) {
        // Not even the end of a connection crosses a link that is cut.
        if (awaitPassable() == State.SLOW) {
          Thread.sleep(DELAY.toMillis());
        }
        if (length < 0) {
          return;
        }
        to.getOutputStream().write(chunk, 0, length);
      }
    } catch (IOException | InterruptedException ended) {
      // Both ends learn of it as their sockets close.
    } finally {
      drop(from);
      drop(to);
    }
  }

  private synchronized State awaitPassable() throws InterruptedException {
    while (state == State.CUT) {
      wait();
    }
    return state;
  }

  private void drop(AutoCloseable socket) {
    sockets.remove(socket);
    Utils.closeQuietly(socket, "a socket of the link");
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "link");
    thread.setDaemon(true);
    thread.start();
  }
}
