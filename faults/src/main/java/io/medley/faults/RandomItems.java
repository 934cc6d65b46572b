package io.medley.faults;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import java.util.Random;

/** Items for runs that care only about their number and size. */
final class RandomItems {
  private final Random random = new Random(1);
  private final int dimension;

  RandomItems(int dimension) {
    this.dimension = dimension;
  }

  Item next(String title) {
    float[] features = new float[dimension];
    for (int i = 0; i < features.length; i++) {
      features[i] = (float) random.nextGaussian();
    }
    Item item = Records.withDefaults(Item.class);
    item.setTitle(title);
    item.setFeatures(Features.of(features));
    return item;
  }
}
