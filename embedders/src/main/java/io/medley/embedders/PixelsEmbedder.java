package io.medley.embedders;

/** A picture's raw pixels, as the paper compares images. */
final class PixelsEmbedder implements Embedder {
  private static final int SIDE = 32;

  @Override
  public String name() {
    return "pixels";
  }

  @Override
  public int dimension() {
    return 3 * SIDE * SIDE;
  }

  @Override
  public Medium medium() {
    return Medium.PICTURE;
  }

  @Override
  public float[] embed(Content content) {
    Picture picture = content.picture();
    return picture == null ? new float[dimension()] : picture.resized(SIDE, SIDE).rgb();
  }
}
