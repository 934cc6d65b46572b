package io.medley.app.files.images;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.medley.app.files.input.ReadLimits;
import io.medley.solvers.Internal;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * What is kept of an image.
 *
 * @param features red, green and blue from 0 to 255 for each of 32 x 32 pixels, row by row
 * @param thumbnail a JPEG or PNG of at most 96 pixels a side
 */
@Internal
public record Picture(float[] features, byte[] thumbnail) {
  public static final int SIDE = 32;

  private static final int THUMBNAIL_SIDE = 96;
  private static final int THUMBNAIL_BYTES = 8 << 10;
  private static final int START_BYTES = 128 << 10;
  // Larger images are thinned out while they are decoded; a feature still averages 400 pixels.
  private static final long DECODED_PIXELS = 4_000_000;
  private static final Pattern CUT_SHORT = Pattern.compile("(?i)premature end|truncated");

  public static Picture decode(InputStream in) throws IOException {
    byte[] start = in.readNBytes(START_BYTES);
    try (ImageInputStream stream =
        start.length < START_BYTES
            ? new ByteArrayImageInputStream(start)
            : new MemoryCacheImageInputStream(
                new SequenceInputStream(new ByteArrayInputStream(start), in))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
      if (!readers.hasNext()) {
        throw new IOException("it is not a JPEG, PNG, GIF, BMP, TIFF or WebP image");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(stream, false, true);
        return of(read(reader), reader.getFormatName().toLowerCase(Locale.ROOT), start);
      } finally {
        reader.dispose();
      }
    }
  }

  private static BufferedImage read(ImageReader reader) throws IOException {
    int width = reader.getWidth(0);
    int height = reader.getHeight(0);
    if ((long) width * height > ReadLimits.IMAGE_PIXELS
        || Math.max(width, height) > ReadLimits.IMAGE_SIDE) {
      throw new IOException(
          width + " x " + height + " pixels is above the limit of 120 million, or 65,535 a side");
    }
    // Odd steps, so that dithering and one-pixel stripes still average out.
    int step = 1;
    while ((long) (width / step) * (height / step) > DECODED_PIXELS) {
      step += 2;
    }
    ImageReadParam part = reader.getDefaultReadParam();
    part.setSourceSubsampling(step, step, 0, 0);
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    BufferedImage image = reader.read(0, part);
    // A JPEG decoder fills what is missing with grey, and only warns.
    if (warnings.stream().anyMatch(CUT_SHORT.asPredicate())) {
      throw new IOException("it is cut short or damaged");
    }
    return image;
  }

  private static Picture of(BufferedImage image, String format, byte[] start) throws IOException {
    int orientation = format.equals("jpeg") ? Orientation.of(start) : Orientation.UPRIGHT;
    float[] features = Orientation.apply(orientation, Pixels.averaged(image, SIDE, SIDE)).rgb();
    int longer = Math.max(image.getWidth(), image.getHeight());
    boolean small = longer <= THUMBNAIL_SIDE && start.length <= THUMBNAIL_BYTES;
    if (small && (format.equals("jpeg") || format.equals("png"))) {
      return new Picture(features, start);
    }
    double scale = Math.min(1, THUMBNAIL_SIDE / (double) longer);
    Pixels shrunk =
        Pixels.averaged(
            image,
            (int) Math.max(1, Math.round(image.getWidth() * scale)),
            (int) Math.max(1, Math.round(image.getHeight() * scale)));
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(jpeg)) {
      ImageIO.write(Orientation.apply(orientation, shrunk).toImage(), "jpeg", out);
    }
    return new Picture(features, jpeg.toByteArray());
  }
}
