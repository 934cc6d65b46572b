package io.medley.embedders;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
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
import org.jspecify.annotations.Nullable;

/** A decoded image. It is seen upright, and on white where it is transparent. */
public final class Picture {
  private static final long MOST_PIXELS = 120_000_000;
  private static final int LONGEST_SIDE = 65_535;
  private static final int THUMBNAIL_SIDE = 320;
  private static final int THUMBNAIL_BYTES = 8 << 10;
  private static final int START_BYTES = 128 << 10;
  // Larger images are thinned out while they are decoded; a feature still averages 400 pixels.
  private static final long DECODED_PIXELS = 4_000_000;
  private static final String DAMAGED = "it is cut short or damaged";
  private static final Pattern CUT_SHORT = Pattern.compile("(?i)premature end|truncated");

  private final BufferedImage image;
  private final int orientation;
  private final byte @Nullable [] smallFile;

  private Picture(BufferedImage image, int orientation, byte @Nullable [] smallFile) {
    this.image = image;
    this.orientation = orientation;
    this.smallFile = smallFile;
  }

  /** An image that is already in memory. It is not copied. */
  public static Picture of(BufferedImage image) {
    return new Picture(image, Orientation.UPRIGHT, null);
  }

  /** As {@link #decode(InputStream)}, for the bytes of a file. */
  public static Picture decode(byte[] file) throws IOException {
    return decode(new ByteArrayInputStream(file));
  }

  /**
   * Reads a JPEG, PNG, GIF, BMP, TIFF or WebP file. The caller closes the stream.
   *
   * @throws IOException if it is something else, is damaged, or has over 120 million pixels
   */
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
        return decoded(read(reader), reader.getFormatName().toLowerCase(Locale.ROOT), start);
      } finally {
        reader.dispose();
      }
    } catch (RuntimeException e) {
      // On a damaged file, decoders also fail with unchecked exceptions that say nothing useful.
      throw new IOException(DAMAGED, e);
    }
  }

  /** A JPEG or PNG file of the picture, of at most 320 pixels a side. */
  public byte[] thumbnail() throws IOException {
    if (smallFile != null) {
      return smallFile.clone();
    }
    double scale =
        Math.min(1, THUMBNAIL_SIDE / (double) Math.max(image.getWidth(), image.getHeight()));
    Pixels shrunk =
        Pixels.averaged(
            image,
            (int) Math.max(1, Math.round(image.getWidth() * scale)),
            (int) Math.max(1, Math.round(image.getHeight() * scale)));
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(jpeg)) {
      ImageIO.write(Orientation.apply(orientation, shrunk).toImage(), "jpeg", out);
    }
    return jpeg.toByteArray();
  }

  /** In pixels, as it is seen upright. */
  int width() {
    return Orientation.swapsSides(orientation) ? image.getHeight() : image.getWidth();
  }

  /** In pixels, as it is seen upright. */
  int height() {
    return Orientation.swapsSides(orientation) ? image.getWidth() : image.getHeight();
  }

  /** The part of this size in the middle, as far as the picture reaches. */
  Picture centre(double width, double height) {
    boolean swapped = Orientation.swapsSides(orientation);
    int across =
        (int) Math.max(1, Math.min(image.getWidth(), Math.round(swapped ? height : width)));
    int down = (int) Math.max(1, Math.min(image.getHeight(), Math.round(swapped ? width : height)));
    return new Picture(
        image.getSubimage(
            (image.getWidth() - across) / 2, (image.getHeight() - down) / 2, across, down),
        orientation,
        null);
  }

  /** The whole picture, upright, stretched or shrunk to this size. */
  Pixels resized(int width, int height) {
    return Orientation.apply(
        orientation,
        Orientation.swapsSides(orientation)
            ? Pixels.averaged(image, height, width)
            : Pixels.averaged(image, width, height));
  }

  private static BufferedImage read(ImageReader reader) throws IOException {
    int width = reader.getWidth(0);
    int height = reader.getHeight(0);
    if ((long) width * height > MOST_PIXELS || Math.max(width, height) > LONGEST_SIDE) {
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
      throw new IOException(DAMAGED);
    }
    return image;
  }

  private static Picture decoded(BufferedImage image, String format, byte[] start) {
    boolean ownThumbnail =
        Math.max(image.getWidth(), image.getHeight()) <= THUMBNAIL_SIDE
            && start.length <= THUMBNAIL_BYTES
            && (format.equals("jpeg") || format.equals("png"));
    return new Picture(
        image,
        format.equals("jpeg") ? Orientation.of(start) : Orientation.UPRIGHT,
        ownThumbnail ? start : null);
  }
}
