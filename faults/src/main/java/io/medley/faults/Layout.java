package io.medley.faults;

import java.util.List;

/**
 * What a {@link Stack} is made of.
 *
 * @param cluster a {@link SecuredCluster}, and not a {@link SingleBroker}
 * @param smallDisks whether each instance has its data folder on a {@link SmallDisk}
 * @param settings more lines for each instance's settings file
 */
record Layout(
    boolean cluster, boolean smallDisks, Jvm broker, Jvm instance, List<String> settings) {

  /** One broker, and ordinary folders. */
  static Layout simple(Jvm broker, Jvm instance, String... settings) {
    return new Layout(false, false, broker, instance, List.of(settings));
  }
}
