package io.medley.embedders;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.util.Arrays;

/**
 * A small opaque image.
 *
 * @param rgb red, green and blue from 0 to 255 for each pixel, row by row
 */
record Pixels(int width, int height, float[] rgb) {

  /**
   * The image at another size, on white where it is transparent. Each new pixel is the mean of the
   * area that it covers, with parts of pixels counted in proportion.
   */
  static Pixels averaged(BufferedImage image, int width, int height) {
    int fromWidth = image.getWidth();
    int fromHeight = image.getHeight();
    if (fromWidth == width && fromHeight == height) {
      return copied(image);
    }
    double[] sums = new double[3 * width * height];
    int[] row = new int[3 * fromWidth];
    double[] narrowed = new double[3 * width];
    for (int y = 0; y < fromHeight; y++) {
      readRow(image, y, row);
      Arrays.fill(narrowed, 0);
      for (int to = 0; to < width; to++) {
        for (int x = to * fromWidth / width; x * width < (to + 1) * fromWidth; x++) {
          double weight = overlap(x, width, to, fromWidth);
          for (int c = 0; c < 3; c++) {
            narrowed[3 * to + c] += weight * row[3 * x + c];
          }
        }
      }
      for (int to = y * height / fromHeight; to * fromHeight < (y + 1) * height; to++) {
        double weight = overlap(y, height, to, fromHeight);
        for (int i = 0; i < narrowed.length; i++) {
          sums[to * narrowed.length + i] += weight * narrowed[i];
        }
      }
    }
    float[] rgb = new float[sums.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = (float) (sums[i] / ((double) fromWidth * fromHeight));
    }
    return new Pixels(width, height, rgb);
  }

  /** The brightness of each pixel, from 0 to 255. */
  float[] grey() {
    float[] grey = new float[width * height];
    for (int i = 0; i < grey.length; i++) {
      grey[i] = 0.299f * rgb[3 * i] + 0.587f * rgb[3 * i + 1] + 0.114f * rgb[3 * i + 2];
    }
    return grey;
  }

  BufferedImage toImage() {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    int[] rounded = new int[rgb.length];
    Arrays.setAll(rounded, i -> Math.round(rgb[i]));
    image.getRaster().setPixels(0, 0, width, height, rounded);
    return image;
  }

  private static Pixels copied(BufferedImage image) {
    int[] row = new int[3 * image.getWidth()];
    float[] rgb = new float[row.length * image.getHeight()];
    for (int y = 0; y < image.getHeight(); y++) {
      readRow(image, y, row);
      for (int i = 0; i < row.length; i++) {
        rgb[y * row.length + i] = row[i];
      }
    }
    return new Pixels(image.getWidth(), image.getHeight(), rgb);
  }

  /** The length that two cells share, on a line cut into cells of each of two sizes. */
  private static int overlap(int a, int sizeOfA, int b, int sizeOfB) {
    return Math.min((a + 1) * sizeOfA, (b + 1) * sizeOfB) - Math.max(a * sizeOfA, b * sizeOfB);
  }

  private static void readRow(BufferedImage image, int y, int[] row) {
    int width = image.getWidth();
    ColorModel model = image.getColorModel();
    if (image.getType() == BufferedImage.TYPE_3BYTE_BGR) {
      byte[] samples = (byte[]) image.getRaster().getDataElements(0, y, width, 1, null);
      for (int i = 0; i < row.length; i++) {
        row[i] = samples[i] & 0xFF;
      }
    } else if (isGrey(model)) {
      // getRGB takes grey for linear light, and would make it brighter than the same grey in RGB.
      int bands = model.getNumComponents();
      int[] samples = image.getRaster().getPixels(0, y, width, 1, (int[]) null);
      int most = (1 << model.getComponentSize(0)) - 1;
      for (int x = 0; x < width; x++) {
        int alpha = bands > 1 ? samples[bands * x + 1] * 255 / most : 255;
        Arrays.fill(row, 3 * x, 3 * x + 3, onWhite(samples[bands * x] * 255 / most, alpha));
      }
    } else if (isPlainInk(model)) {
      // The same holds for inks that come without a colour profile.
      int[] inks = image.getRaster().getPixels(0, y, width, 1, (int[]) null);
      for (int x = 0; x < width; x++) {
        for (int c = 0; c < 3; c++) {
          row[3 * x + c] = ((255 - inks[4 * x + c]) * (255 - inks[4 * x + 3]) + 127) / 255;
        }
      }
    } else {
      int[] argb = image.getRGB(0, y, width, 1, null, 0, width);
      for (int x = 0; x < width; x++) {
        for (int c = 0; c < 3; c++) {
          row[3 * x + c] = onWhite((argb[x] >> (16 - 8 * c)) & 0xFF, argb[x] >>> 24);
        }
      }
    }
  }

  private static boolean isGrey(ColorModel model) {
    return model instanceof ComponentColorModel
        && model.getColorSpace().getType() == ColorSpace.TYPE_GRAY
        && model.getTransferType() <= DataBuffer.TYPE_USHORT;
  }

  private static boolean isPlainInk(ColorModel model) {
    return model.getColorSpace().getType() == ColorSpace.TYPE_CMYK
        && !(model.getColorSpace() instanceof ICC_ColorSpace)
        && model.getPixelSize() == 32;
  }

  private static int onWhite(int value, int alpha) {
    return (value * alpha + 255 * (255 - alpha) + 127) / 255;
  }
}
