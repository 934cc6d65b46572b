package io.medley.embedders;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegment;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegmentUtil;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import java.util.List;

/**
 * Turns a photograph upright: cameras store it as the sensor lay, with an Exif code from 1 to 8.
 */
final class Orientation {
  static final int UPRIGHT = 1;

  private Orientation() {}

  /** The code in the start of a JPEG file. */
  static int of(byte[] jpeg) {
    try {
      List<JPEGSegment> exif =
          JPEGSegmentUtil.readSegments(new ByteArrayImageInputStream(jpeg), JPEG.APP1, "Exif");
      if (exif.isEmpty()) {
        return UPRIGHT;
      }
      // One byte of padding follows the segment's name.
      byte[] tiff = exif.get(0).data().readAllBytes();
      Entry code =
          new TIFFReader()
              .read(new ByteArrayImageInputStream(tiff, 1, tiff.length - 1))
              .getEntryById(TIFF.TAG_ORIENTATION);
      return code != null && code.getValue() instanceof Number number ? number.intValue() : UPRIGHT;
    } catch (IOException | RuntimeException e) {
      // Damaged metadata is no reason to lose a picture that has been decoded.
      return UPRIGHT;
    }
  }

  /** Whether the stored width is the upright picture's height. */
  static boolean swapsSides(int code) {
    return code >= 5 && code <= 8;
  }

  static Pixels apply(int code, Pixels stored) {
    if (code <= UPRIGHT || code > 8) {
      return stored;
    }
    boolean transposed = swapsSides(code);
    boolean mirrorX = code == 2 || code == 3 || code == 7 || code == 8;
    boolean mirrorY = code == 3 || code == 4 || code == 6 || code == 7;
    int width = transposed ? stored.height() : stored.width();
    int height = transposed ? stored.width() : stored.height();
    float[] rgb = new float[stored.rgb().length];
    for (int y = 0; y < stored.height(); y++) {
      for (int x = 0; x < stored.width(); x++) {
        int across = mirrorX ? stored.width() - 1 - x : x;
        int down = mirrorY ? stored.height() - 1 - y : y;
        int to = transposed ? across * width + down : down * width + across;
        System.arraycopy(stored.rgb(), 3 * (y * stored.width() + x), rgb, 3 * to, 3);
      }
    }
    return new Pixels(width, height, rgb);
  }
}
