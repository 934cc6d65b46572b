package io.medley.solvers.refinement;

import io.medley.solvers.constraint.Quotas;

/**
 * What a place in the set, the whole budget and a place in each quota are worth. Whatever the
 * prices, no set outweighs the value of the limits plus the elements' positive surpluses.
 */
record Prices(double place, double budget, double[] byQuota) {

  /** What an element is worth beyond the room that it takes. */
  double surplus(IntegerProgram program, int element) {
    Quotas quotas = program.quotas();
    return surplus(program, element, ofKind(quotas, quotas.kindOf(element)));
  }

  /** Every element's surplus. */
  double[] surpluses(IntegerProgram program) {
    Quotas quotas = program.quotas();
    double[] byKind = new double[quotas.kinds()];
    for (int kind = 0; kind < byKind.length; kind++) {
      byKind[kind] = ofKind(quotas, kind);
    }
    double[] surpluses = new double[program.weights().length];
    for (int element = 0; element < surpluses.length; element++) {
      surpluses[element] = surplus(program, element, byKind[quotas.kindOf(element)]);
    }
    return surpluses;
  }

  private double surplus(IntegerProgram program, int element, double kindPrice) {
    double rest = program.weights()[element] - kindPrice;
    return budget == 0 ? rest : rest - budget / Quotas.BUDGET * program.quotas().cost(element);
  }

  private double ofKind(Quotas quotas, int kind) {
    double price = place;
    for (int quota : quotas.ofKind(kind)) {
      price += byQuota[quota];
    }
    return price;
  }
}
