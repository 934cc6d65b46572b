package io.medley.app.deadletters;

import io.medley.app.client.Letter;
import picocli.CommandLine.Option;

/** The picocli mixin that narrows the letters down. */
final class Filter {
  @Option(
      names = "--key",
      paramLabel = "PREFIX",
      description = "Only keys that start with this, such as films/.")
  String key = "";

  @Option(names = "--reason", paramLabel = "TEXT", description = "Only reasons that hold this.")
  String reason = "";

  boolean isEmpty() {
    return key.isEmpty() && reason.isEmpty();
  }

  boolean matches(Letter letter) {
    return letter.key().startsWith(key) && letter.reason().contains(reason);
  }
}
