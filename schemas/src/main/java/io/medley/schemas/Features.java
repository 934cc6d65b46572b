package io.medley.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An item's features as a list over a float array, which the serde handles without boxing. */
public final class Features extends AbstractList<Float> implements RandomAccess {
  private final float[] values;

  private Features(float[] values) {
    this.values = values;
  }

  /** A view of the array, for {@link Item#setFeatures}. Nothing is copied. */
  public static List<Float> of(float... values) {
    return new Features(values);
  }

  /** The array behind a list from {@link #of} or from the serde; a copy of any other list. */
  public static float[] toArray(List<Float> features) {
    if (features instanceof Features view) {
      return view.values;
    }
    float[] values = new float[features.size()];
    int next = 0;
    for (float feature : features) {
      values[next++] = feature;
    }
    return values;
  }

  @Override
  public Float get(int index) {
    return values[index];
  }

  @Override
  public int size() {
    return values.length;
  }
}
