package io.medley.faults;

import java.util.List;

/**
 * What a {@link Stack} is made of.
 *
 * @param partitions also the most shards of a catalogue
 * @param cluster a {@link SecuredCluster}, and not a {@link SingleBroker}
 * @param smallDisks whether each instance has its data folder on a {@link SmallDisk}
 * @param settings more lines for each instance's settings file
 */
record Layout(
    int partitions,
    boolean cluster,
    boolean smallDisks,
    Jvm broker,
    Jvm instance,
    List<String> settings) {

  static final int USUAL_PARTITIONS = 3;

  /** One broker, and ordinary folders. */
  static Layout simple(Jvm broker, Jvm instance, String... settings) {
    return new Layout(USUAL_PARTITIONS, false, false, broker, instance, List.of(settings));
  }
}
