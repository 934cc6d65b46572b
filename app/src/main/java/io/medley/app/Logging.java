package io.medley.app;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Log levels for the process. A level given as a system property wins. */
final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  // These warn of each retry and each start-up step. Medley reports their failures itself.
  private static final List<String> TALKATIVE =
      List.of(
          "kafka",
          "state.change.logger",
          "org.apache.kafka",
          "org.apache.parquet",
          "org.eclipse.jetty",
          "io.javalin",
          "org.jline");

  // The embedded broker halts the process on a fault such as a full disk, and only these say why.
  private static final List<String> FATAL =
      List.of(
          "kafka.log",
          "kafka.server.ReplicaManager",
          "org.apache.kafka.server.fault",
          "org.apache.kafka.storage");

  // Lucene remarks on the version of Java. A logger keeps its level only while something holds it.
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  private Logging() {}

  static void configure(boolean verbose) {
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", Boolean.toString(verbose));
    set("showShortLogName", Boolean.toString(!verbose));
    set("defaultLogLevel", verbose ? "info" : "warn");
    // Embedding a large catalogue takes minutes, and this says how far it has come.
    set("log.io.medley.topology.embedding", "info");
    // How a source's columns are read is a guess, which its user should see.
    set("log.io.medley.topology.sources", "info");
    if (!verbose) {
      LUCENE.setLevel(Level.SEVERE);
      TALKATIVE.forEach(logger -> set("log." + logger, "off"));
      FATAL.forEach(logger -> set("log." + logger, "error"));
    }
  }

  private static void set(String name, String value) {
    System.getProperties().putIfAbsent(PREFIX + name, value);
  }
}
