package io.medley.solvers.algorithm;

import io.medley.solvers.Internal;

/** Keeps a pick with a fixed probability. A toss depends on the seed and the key alone. */
@Internal
public record Coin(long seed, double probability) {

  /** Whether the pick with this key is kept. */
  public boolean keeps(long key) {
    return uniform(seed, key) < probability;
  }

  /** A number in [0, 1) that looks independent for each pair of seed and key. */
  static double uniform(long seed, long key) {
    return (mix(mix(seed) ^ key) >>> 11) * 0x1.0p-53;
  }

  /** One step of SplitMix64. */
  static long mix(long bits) {
    long z = bits + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
