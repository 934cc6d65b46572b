package io.medley.topology;

import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** Stands in for the language model, so that a test sees each text and can hold the work up. */
public final class HeldEmbedder implements Embedder {
  /** Every text that was begun, in order. */
  public final List<String> texts = new CopyOnWriteArrayList<>();

  private volatile CountDownLatch gate = new CountDownLatch(0);

  public static float[] vectorOf(String text) {
    float[] words = Embedders.words().embed(Content.of(text));
    float[] folded = new float[384];
    for (int i = 0; i < words.length; i++) {
      folded[i % folded.length] += words[i];
    }
    return folded;
  }

  /** This one for {@code text}, and the real one for any other name. */
  public Embedder open(String name) {
    return name.equals("text") ? this : Embedders.open(name, warning -> {});
  }

  public void hold() {
    gate = new CountDownLatch(1);
  }

  public void release() {
    gate.countDown();
  }

  @Override
  public String name() {
    return "text";
  }

  @Override
  public int dimension() {
    return 384;
  }

  @Override
  public Medium medium() {
    return Medium.TEXT;
  }

  @Override
  public float[] embed(Content content) {
    texts.add(content.text());
    try {
      gate.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return vectorOf(content.text());
  }
}
