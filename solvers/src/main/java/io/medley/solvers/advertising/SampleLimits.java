package io.medley.solvers.advertising;

import io.medley.solvers.constraint.Constraint;

/** The intersection of two partition matroids: one by user, and one by product. */
record SampleLimits(int users, int products, int perUser, int perProduct) implements Constraint {

  SampleLimits {
    if (perUser < 0 || perProduct < 0) {
      throw new IllegalArgumentException(
          "perUser and perProduct must be 0 or more, not " + perUser + " and " + perProduct);
    }
  }

  @Override
  public int k() {
    return perUser < products && perProduct < users ? 2 : 1;
  }

  @Override
  public int rank() {
    return Math.min(users * Math.min(perUser, products), products * Math.min(perProduct, users));
  }

  @Override
  public Room empty() {
    int[] ofUser = new int[users];
    int[] ofProduct = new int[products];
    return new Room() {
      @Override
      public boolean fits(int element) {
        return ofProduct[element / users] < perProduct && ofUser[element % users] < perUser;
      }

      @Override
      public void add(int element) {
        ofProduct[element / users]++;
        ofUser[element % users]++;
      }
    };
  }
}
