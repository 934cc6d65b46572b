package io.medley.faults;

import java.util.List;
import java.util.stream.Stream;

/**
 * How a {@link JavaProcess} is started.
 *
 * @param launcher the command that runs {@code java}, if any
 */
record Jvm(List<String> launcher, List<String> options, String classPath) {
  /** Starts quickly and takes little processor time, so that several fit on two cores. */
  static final Jvm SMALL = of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms96m", "-Xmx384m");

  /** On this process's class path. */
  static Jvm of(String... options) {
    return new Jvm(List.of(), List.of(options), System.getProperty("java.class.path"));
  }

  Jvm with(String... more) {
    return new Jvm(launcher, Stream.concat(options.stream(), Stream.of(more)).toList(), classPath);
  }

  Jvm on(String otherClassPath) {
    return new Jvm(launcher, options, otherClassPath);
  }

  Jvm under(List<String> otherLauncher) {
    return new Jvm(otherLauncher, options, classPath);
  }
}
