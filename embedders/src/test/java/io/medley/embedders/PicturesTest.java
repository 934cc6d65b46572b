package io.medley.embedders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;

class PicturesTest {
  private final Embedder look = Embedders.look();

  @Test
  void lookSeesThroughAShiftButNotThroughATurn() {
    Content stripes = Content.of(picture(64, (x, y) -> x / 8 % 2 * 0xFFFFFF));
    Content shifted = Content.of(picture(64, (x, y) -> (x + 8) / 8 % 2 * 0xFFFFFF));
    Content turned = Content.of(picture(64, (x, y) -> y / 8 % 2 * 0xFFFFFF));

    assertThat(Cosine.of(look, stripes, shifted)).isGreaterThan(0.9);
    assertThat(Cosine.of(look, stripes, turned)).isLessThan(0.1);
  }

  @Test
  void lookTellsPlainColoursApart() {
    Content red = Content.of(picture(8, (x, y) -> 0xFF0000));

    assertThat(Cosine.of(look, red, Content.of(picture(8, (x, y) -> 0xDD1111)))).isGreaterThan(0.9);
    assertThat(Cosine.of(look, red, Content.of(picture(8, (x, y) -> 0x0000FF)))).isLessThan(0);
  }

  @Test
  void aThumbnailLooksLikeItsPicture() throws IOException {
    Picture large = picture(400, (x, y) -> (x * x + y * y) / 30_000 % 2 == 0 ? 0x2060C0 : 0xF0D040);
    Content thumbnail = Content.of(Picture.decode(large.thumbnail()));

    assertThat(Cosine.of(look, Content.of(large), thumbnail)).isGreaterThan(0.95);
  }

  @Test
  void pixelsAreTheColoursRowByRow() {
    float[] vector =
        Embedders.pixels().embed(Content.of(picture(32, (x, y) -> x << 16 | y << 8 | 9)));

    assertThat(vector).hasSize(3_072).startsWith(0, 0, 9, 1, 0, 9).endsWith(31, 31, 9);
  }

  @Test
  void anItemWithoutAPictureGetsABlankVector() {
    assertThat(look.embed(Content.of("text"))).hasSize(look.dimension()).containsOnly(0);
  }

  @Test
  void aDamagedFileIsRefused() throws IOException {
    byte[] jpeg = picture(200, (x, y) -> x * y).thumbnail();

    assertThatIOException().isThrownBy(() -> Picture.decode(Arrays.copyOf(jpeg, jpeg.length / 2)));
    assertThatIOException().isThrownBy(() -> Picture.decode(new byte[20]));
  }

  private static Picture picture(int side, IntBinaryOperator colourAt) {
    BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < side * side; i++) {
      image.setRGB(i % side, i / side, colourAt.applyAsInt(i % side, i / side));
    }
    return Picture.of(image);
  }
}
