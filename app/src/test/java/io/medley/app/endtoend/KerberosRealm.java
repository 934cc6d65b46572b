package io.medley.app.endtoend;

import io.medley.server.http.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kerby.kerberos.kerb.KrbException;
import org.apache.kerby.kerberos.kerb.server.SimpleKdcServer;

/** A Kerberos server on loopback, which knows a broker and Medley. */
final class KerberosRealm implements AutoCloseable {
  /** The system property that names the realm's settings. The server sets it as it starts. */
  static final String SETTINGS = "java.security.krb5.conf";

  private final SimpleKdcServer server = new SimpleKdcServer();
  private final Path folder;

  KerberosRealm(Path parent) throws IOException, KrbException {
    folder = Files.createDirectory(parent.resolve("kerberos"));
    server.setWorkDir(folder.toFile());
    server.setKdcRealm("MEDLEY.TEST");
    server.setKdcHost(Ports.LOOPBACK);
    server.setAllowUdp(false);
    try (ServerSocket free = Ports.reserve(Ports.LOOPBACK, 0, "")) {
      server.setKdcTcpPort(free.getLocalPort());
    }
    server.init();
    server.start();
  }

  Map<String, String> brokerProperties() throws IOException, KrbException {
    // Clients ask for a ticket under the name of the broker's address.
    String host = InetAddress.getByName(Ports.LOOPBACK).getHostName();
    return Map.of(
        "listener.name.sasl_ssl.gssapi.sasl.jaas.config",
        login("kafka/" + host, "kafka.keytab"),
        "sasl.kerberos.service.name",
        "kafka");
  }

  String clientProperties() throws KrbException {
    return "sasl.kerberos.service.name=kafka\nsasl.jaas.config=" + login("medley", "medley.keytab");
  }

  @Override
  public void close() throws KrbException {
    System.clearProperty(SETTINGS);
    server.stop();
  }

  /** Adds the principal to the realm, and returns how it logs in. */
  private String login(String principal, String fileName) throws KrbException {
    Path keytab = folder.resolve(fileName);
    server.createPrincipal(principal);
    server.exportPrincipal(principal, keytab.toFile());
    return ("com.sun.security.auth.module.Krb5LoginModule required refreshKrb5Config=true"
            + " useKeyTab=true storeKey=true keyTab=\"%s\" principal=\"%s\";")
        .formatted(keytab, principal);
  }
}
