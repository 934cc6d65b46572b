package io.medley.solvers.selection;

import io.medley.solvers.ConflictException;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.catalog.Label;
import io.medley.solvers.constraint.Quota;
import io.medley.solvers.constraint.Quotas;
import io.medley.solvers.constraint.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Checks the rules, budget, pins and floors against the items, and eases or refuses those that
 * cannot be met.
 */
final class ControlCheck {
  private final Options options;
  private final Candidates all;
  private final long now;
  private final Candidates candidates;
  private final boolean lenient;
  private final List<String> warnings = new ArrayList<>();

  ControlCheck(Options options, Candidates all, Candidates filtered, long now, boolean lenient) {
    this.options = options;
    this.all = all;
    this.now = now;
    this.lenient = lenient;
    if (!lenient) {
      RuleCheck.require(all.overview(), options);
    }
    warnings.addAll(RuleCheck.warnings(all.overview(), options));
    boolean lacksCosts = CostCheck.fails(all.snapshot(), options);
    if (lacksCosts) {
      conflict(OptionKeys.BUDGET, CostCheck.NO_COSTS);
    }
    candidates = lacksCosts ? filtered.at(new int[0]) : filtered;
  }

  /** Those that were given; none if it cannot be told what they would take from the budget. */
  Candidates candidates() {
    return candidates;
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
      conflict(OptionKeys.PIN, floorConflict(quotas, reached, pins));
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
        conflict(OptionKeys.PIN, "pinned item '" + id + "' " + whyNoCandidate(id));
      } else if (tally.fits(element)) {
        tally.add(element);
        pins.add(element);
      } else {
        List<String> limits =
            new BlockingLimits(options, quotas, tally).blocking(IntStream.of(element));
        boolean alone = !quotas.empty().fits(element);
        conflict(
            OptionKeys.PIN,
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

  private String whyNoCandidate(String id) {
    int item = all.find(id);
    return item < 0
        ? "is not in the catalogue, or has expired"
        : "conflicts with "
            + BlockingLimits.list(options.candidateFilter().rulesAgainst(all.get(item), now));
  }

  private String floorConflict(Quotas quotas, Tally reached, int[] pins) {
    List<String> unmet = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (int index = 0; index < quotas.count(); index++) {
      Quota quota = quotas.get(index);
      if (quota.least() > 0) {
        String control =
            "at-least " + quota.label() + "=" + options.floors().floorOf(Label.of(quota.label()));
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

  private void conflict(OptionKey<?> option, String message) {
    if (!lenient) {
      throw new ConflictException(option, message);
    }
    warnings.add(message);
  }
}
