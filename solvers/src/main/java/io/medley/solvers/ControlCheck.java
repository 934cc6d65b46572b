package io.medley.solvers;

import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Quota;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Checks pins and floors against the items, and eases or refuses those that cannot be met. */
final class ControlCheck {
  private final Options options;
  private final Candidates candidates;
  private final boolean lenient;
  private final List<String> warnings = new ArrayList<>();

  ControlCheck(Options options, Candidates candidates, boolean lenient) {
    this.options = options;
    this.candidates = candidates;
    this.lenient = lenient;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  AllowedSets allowed(Quotas asked) {
    int[] pins = pins(asked);
    int[] floors = new int[asked.count()];
    for (int quota = 0; quota < floors.length; quota++) {
      // A catalogue that lacks the items is no contradiction; the shortfall tells of it.
      floors[quota] = Math.min(asked.get(quota).least(), asked.get(quota).available());
    }
    Quotas quotas = options.atLeast().isEmpty() ? asked : asked.withFloors(floors);
    if (quotas.of(pins).missing() == 0) {
      return new AllowedSets(quotas, pins, pins);
    }
    int[] example = new AllowedSets(quotas, pins, pins).heaviest(new double[candidates.size()]);
    Tally reached = quotas.of(example);
    if (reached.missing() > 0) {
      conflict(floorConflict(quotas, reached, pins));
    }
    for (int quota = 0; quota < floors.length; quota++) {
      floors[quota] = Math.min(floors[quota], reached.used(quota));
    }
    return new AllowedSets(quotas.withFloors(floors), pins, example);
  }

  private int[] pins(Quotas quotas) {
    IntStream.Builder pins = IntStream.builder();
    Tally tally = quotas.empty();
    for (String id : options.pins()) {
      int element = candidates.find(id);
      if (element < 0) {
        conflict("pinned item '" + id + "' is not in the catalogue, or has expired");
      } else if (tally.fits(element)) {
        tally.add(element);
        pins.add(element);
      } else {
        List<String> limits =
            new BlockingLimits(options, quotas, tally).blocking(IntStream.of(element));
        boolean alone = !quotas.empty().fits(element);
        conflict(
            "pinned item '"
                + id
                + "'"
                + (alone ? "" : ", with the pins before it,")
                + " conflicts with "
                + BlockingLimits.list(limits));
      }
    }
    return pins.build().toArray();
  }

  private String floorConflict(Quotas quotas, Tally reached, int[] pins) {
    List<String> unmet = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (int index = 0; index < quotas.count(); index++) {
      Quota quota = quotas.get(index);
      if (quota.least() > 0) {
        String control = "at-least " + quota.label() + "=" + options.atLeast().get(quota.label());
        (reached.used(index) < quota.least() ? unmet : others).add(control);
      }
    }
    if (pins.length > 0) {
      others.add("the pins");
    }
    IntStream helpful = IntStream.range(0, candidates.size()).filter(e -> reached.helps(e) > 0);
    others.addAll(new BlockingLimits(options, quotas, reached).blocking(helpful));
    return "no set was found that meets "
        + BlockingLimits.list(unmet)
        + " together with "
        + BlockingLimits.list(others);
  }

  private void conflict(String message) {
    if (!lenient) {
      throw new ConflictException(message);
    }
    warnings.add(message);
  }
}
