package io.medley.tables;

import static io.medley.tables.Bytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageItemsTest {
  private static final int WHITE = 0xFFFFFF;

  @TempDir Path folder;

  @Test
  void aFolderAndItsZipGiveTheSameItemsWithoutStrayFiles() throws IOException {
    byte[] png = encode(image(32, 32, (x, y) -> x << 16 | y << 8 | 7), "png");
    Map<String, byte[]> files =
        Map.of(
            "pets/cat/1.PNG", png,
            "top.png", png,
            "pets/.DS_Store", utf8("stray"),
            "pets/cat/._1.PNG", utf8("stray"),
            "__MACOSX/pets/1.png", utf8("stray"),
            "notes.txt", utf8("stray"));
    for (var file : files.entrySet()) {
      write("all/" + file.getKey(), file.getValue());
    }

    Loaded loaded = Loaded.from(folder.resolve("all"));

    assertThat(loaded.items().keySet()).containsExactly("pets/cat/1.PNG", "top.png");
    assertThat(loaded.item("pets/cat/1.PNG").getLabels()).containsExactly("cat");
    assertThat(loaded.item("top.png").getLabels()).isEmpty();
    assertThat(pixel(loaded.item("top.png"), 3, 5)).containsExactly(3, 5, 7);
    assertThat(Loaded.from(write("all.zip", Bytes.zip(files))).items()).isEqualTo(loaded.items());
  }

  @ParameterizedTest
  @CsvSource({"640, 320", "2560, 1920"})
  void fineStripesAverageToGrey(int width, int height) throws IOException {
    Item item = only(encode(image(width, height, (x, y) -> x % 2 * WHITE), "bmp"));

    assertThat(item.getFeatures()).hasSize(3072).allMatch(value -> Math.abs(value - 127.5) < 6);
    BufferedImage thumbnail = ImageIO.read(new ByteArrayInputStream(item.getThumbnail().array()));
    assertThat(thumbnail.getWidth()).isEqualTo(320);
    assertThat(thumbnail.getHeight()).isEqualTo(320 * height / width);
  }

  @Test
  void partsOfPixelsCountInProportion() throws IOException {
    Item item = only(encode(image(48, 1, (x, y) -> x == 1 ? WHITE : 0), "png"));

    assertThat(pixel(item, 0, 31)).containsOnly(85);
    assertThat(pixel(item, 1, 0)).containsOnly(85);
    assertThat(pixel(item, 2, 0)).containsOnly(0);
  }

  @ParameterizedTest
  @CsvSource({"10, 100, png", "10, 100, jpeg", "11, 25700, png"})
  void greyKeepsItsBrightness(int type, int sample, String format) throws IOException {
    BufferedImage grey = new BufferedImage(1, 1, type);
    grey.getRaster().setSample(0, 0, 0, sample);

    assertThat(pixel(only(encode(grey, format)), 9, 9)).containsOnly(100);
  }

  @Test
  void transparencyLiesOnWhite() throws IOException {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(1, 0, 0x80FF0000);

    Item item = only(encode(image, "png"));

    assertThat(pixel(item, 0, 0)).containsOnly(255);
    assertThat(pixel(item, 31, 0)).containsExactly(255, 127, 127);
  }

  @Test
  void cmykBecomesRgb() throws IOException {
    // One pixel of magenta and yellow ink, which Java cannot write.
    String jpeg =
        "ffd8ffee000e41646f626500640000000000ffdb00430001010101010101010101010101010101010101"
            + "010101010101010101010101010101010101010101010101010101010101010101010101010101010101"
            + "010101ffc000140800010001044311004d11005911004b1100ffc4001500010100000000000000000000"
            + "000000000a0bffc40014100100000000000000000000000000000000ffda000e0443004d0059004b0000"
            + "3f007f09ff00a7fe7f0fffd9";

    float[] rgb = pixel(only(HexFormat.of().parseHex(jpeg)), 0, 0);

    assertThat(rgb).containsExactly(new float[] {255, 0, 0}, within(2f));
  }

  @Test
  void cmykWithoutAProfileKeepsItsBrightness() throws IOException {
    String tiff =
        "49492a00080000000a000001040001000000010000000101040001000000010000000201030004000000"
            + "8600000003010300010000000100000006010300010000000500000011010400010000008e0000001501"
            + "030001000000040000001601040001000000010000001701040001000000040000001c01030001000000"
            + "0100000000000000080008000800080037e1c300";

    assertThat(pixel(only(HexFormat.of().parseHex(tiff)), 0, 0)).containsExactly(200, 30, 60);
  }

  @ParameterizedTest
  @CsvSource({"1, 8, 2", "2, 23, 2", "3, 23, 29", "4, 8, 29", "5, 2, 8", "6, 29, 8", "8, 2, 23"})
  void aPhotographIsTurnedUpright(int code, int x, int y) throws IOException {
    byte[] jpeg = encode(image(32, 32, (i, j) -> i < 12 && j < 4 ? WHITE : 0), "jpeg");
    String exif = "ffe100224578696600004d4d002a0000000800010112000300000001000%d000000000000";
    ByteArrayOutputStream tagged = new ByteArrayOutputStream();
    tagged.write(jpeg, 0, 2);
    tagged.write(HexFormat.of().parseHex(exif.formatted(code)));
    tagged.write(jpeg, 2, jpeg.length - 2);

    assertThat(pixel(only(tagged.toByteArray()), x, y)[0]).isGreaterThan(200);
  }

  @Test
  void aDamagedImageIsNamedAndCanBeSkipped() throws IOException {
    byte[] jpeg = encode(image(64, 64, (x, y) -> x * y * 7919), "jpeg");
    write("a/cut.jpg", Arrays.copyOf(jpeg, jpeg.length * 2 / 3));
    write("a/good.jpg", jpeg);
    write("a/phone.heic", jpeg);
    write("a/text.jpg", utf8("<html>Not found</html>"));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(folder))
        .withMessageContaining("a/cut.jpg: it is cut short");
    Loaded loaded = Loaded.from(folder, "--skip-bad-rows");
    assertThat(loaded.items()).containsOnlyKeys("a/good.jpg");
    assertThat(String.join("\n", loaded.tally().warnings()))
        .contains("a/phone.heic", "a/cut.jpg", "a/text.jpg: it is not a JPEG");
  }

  private Item only(byte[] image) throws IOException {
    write("image.jpg", image);
    return Loaded.from(folder).item("image.jpg");
  }

  private Path write(String name, byte[] content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), content);
  }

  private static float[] pixel(Item item, int x, int y) {
    int at = 3 * (32 * y + x);
    return Arrays.copyOfRange(Features.toArray(item.getFeatures()), at, at + 3);
  }

  private static BufferedImage image(int width, int height, IntBinaryOperator colour) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] pixels = new int[width * height];
    Arrays.setAll(pixels, i -> colour.applyAsInt(i % width, i / width));
    image.getRaster().setDataElements(0, 0, width, height, pixels);
    return image;
  }

  private static byte[] encode(BufferedImage image, String format) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      assertThat(ImageIO.write(image, format, out)).isTrue();
    }
    return bytes.toByteArray();
  }
}
