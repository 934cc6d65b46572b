package io.medley.server.settings;

import io.medley.schemas.RecordSerde;
import io.medley.topology.TopologySettings;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kafka.server.KafkaConfig;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.storage.internals.log.LogConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Every name that a setting can have. Kafka ignores a mistyped one, so Medley checks for it. */
final class KnownNames {
  private static final List<String> REGISTRY =
      List.of(
          "basic.auth.credentials.source",
          "basic.auth.user.info",
          "bearer.auth.credentials.source",
          "bearer.auth.token",
          "auto.register.schemas",
          "http.connect.timeout.ms",
          "http.read.timeout.ms",
          "max.retries",
          "retries.wait.ms",
          "retries.max.wait.ms");

  private static final Pattern SOURCE = Pattern.compile("source\\.[\\w-]{1,100}\\.");

  // Any name may follow one of these prefixes.
  private static final List<String> OPEN_PREFIXES =
      List.of(Settings.CUSTOM, "config.providers.", StreamsConfig.CLIENT_TAG_PREFIX);

  private final Set<String> names = new TreeSet<>();

  /** The broker's names are slow to load, so they are known only where one is used. */
  KnownNames(Collection<String> given) {
    names.addAll(Settings.OWN);
    names.addAll(TopologySettings.NAMES);
    names.addAll(List.of(Settings.REGISTRY_URL, RecordSerde.SERDE_CLASS));
    add(REGISTRY, "", "schema.registry.");
    add(new ConfigDef().withClientSslSupport().names(), "schema.registry.");
    add(StreamsConfig.configDef().names(), "");
    add(ProducerConfig.configNames(), "", "producer.");
    add(AdminClientConfig.configNames(), "", "admin.");
    add(ConsumerConfig.configNames(), "", "consumer.", "main.consumer.", "restore.consumer.");
    for (String name : given) {
      Matcher source = SOURCE.matcher(name);
      if (source.lookingAt()) {
        add(List.of("topic", "catalog", "flags", "event"), source.group());
      }
    }
    if (given.stream().anyMatch(name -> name.startsWith(Settings.BROKER))) {
      add(KafkaConfig.configDef().names(), Settings.BROKER);
    }
    if (given.stream().anyMatch(name -> name.startsWith("topic.") && !names.contains(name))) {
      add(LogConfig.configNames(), "topic.");
    }
  }

  boolean contains(String name) {
    return names.contains(name) || OPEN_PREFIXES.stream().anyMatch(name::startsWith);
  }

  /** The known name that this one is probably a misspelling of. */
  Optional<String> nearest(String name) {
    String typed = name.toLowerCase(Locale.ROOT).replaceAll("[-_]", ".");
    int tolerance = typed.length() < 8 ? 1 : typed.length() < 16 ? 2 : 3;
    return names.stream()
        .filter(known -> Math.abs(known.length() - typed.length()) <= tolerance)
        .filter(known -> editDistance(typed, known) <= tolerance)
        .min(Comparator.comparingInt(known -> editDistance(typed, known)));
  }

  private void add(Collection<String> group, String... prefixes) {
    for (String prefix : prefixes) {
      group.forEach(name -> names.add(prefix + name));
    }
  }

  private static int editDistance(String from, String to) {
    int[] row = new int[to.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[to.length()];
  }
}
