package io.medley.faults;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** One broker and controller of a cluster, in a process that ends when its parent does. */
final class ClusterNode {
  private ClusterNode() {}

  /** Takes a file of broker properties and the cluster's id. */
  public static void main(String[] args) throws Exception {
    Properties properties = Utils.loadProps(args[0]);
    KafkaConfig config = new KafkaConfig(properties, false);
    String logs = properties.getProperty("log.dirs");
    if (!Files.exists(Path.of(logs))) {
      new Formatter()
          .setPrintStream(System.err)
          .setNodeId(config.nodeId())
          .setClusterId(args[1])
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName(properties.getProperty("controller.listener.names"))
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
    }
    KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
    server.startup();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> handOverAndExit(server)));
    System.out.println("ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    Runtime.getRuntime().halt(0);
  }

  private static void handOverAndExit(KafkaRaftServer server) {
    server.shutdown();
    Runtime.getRuntime().halt(0);
  }
}
