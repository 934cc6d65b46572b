package io.medley.server.http;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds out whether ports are free before anything slow has started. */
public final class Ports {
  /** The address that the embedded servers listen on. */
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /**
   * Holds a port until the socket is closed; 0 takes any free one.
   *
   * @param flag the option with which the user can choose another port
   */
  public static ServerSocket reserve(String host, int port, String flag) throws IOException {
    ServerSocket socket = new ServerSocket();
    try {
      socket.bind(new InetSocketAddress(InetAddress.getByName(host), port));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw unavailable(host, port, flag, e);
    }
  }

  static IOException unavailable(String host, int port, String flag, Throwable cause) {
    return new IOException(
        "cannot listen on %s:%d (%s); stop what is using the port, or choose another with %s (0 takes any free port)"
            .formatted(host, port, cause.getMessage(), flag),
        cause);
  }
}
