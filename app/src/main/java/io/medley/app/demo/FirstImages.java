package io.medley.app.demo;

import io.medley.app.files.ItemSource;
import io.medley.app.files.Progress;
import io.medley.app.files.Tally;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * A random few of many images. They are loaded first, so that there is a set to look at while the
 * others load. The first images of a folder would not do, since they all have one label.
 */
final class FirstImages implements ItemSource {
  static final int COUNT = 300;
  private static final int MANY = 2_000;

  private final Random random = new Random(0);
  private final List<Map.Entry<String, Item>> sample = new ArrayList<>();
  private int offered;

  /** Reservoir sampling: each of the images so far is as likely to be kept as any other. */
  void offer(Key key, Item item) {
    int place = random.nextInt(++offered);
    if (sample.size() < COUNT) {
      sample.add(Map.entry(key.name(), item));
    } else if (place < COUNT) {
      sample.set(place, Map.entry(key.name(), item));
    }
  }

  /** Whether loading all of the images takes long enough for these to be of use. */
  boolean areFewOfMany() {
    return offered >= MANY;
  }

  @Override
  public String description() {
    return "a first set from " + COUNT + " of the images, while the others load";
  }

  @Override
  public int dimension() {
    return sample.isEmpty() ? 0 : sample.get(0).getValue().getFeatures().size();
  }

  @Override
  public Tally read(Progress progress, BiConsumer<String, Item> sink) {
    sample.forEach(image -> sink.accept(image.getKey(), image.getValue()));
    return new Tally(sample.size(), 0, List.of());
  }
}
