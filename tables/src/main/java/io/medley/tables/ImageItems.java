package io.medley.tables;

import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Picture;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Folder.Entry;
import io.medley.tables.input.Input;
import io.medley.tables.input.ReadLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A folder or zip of images: the path is the id, the folder the label, the picture the vector. */
final class ImageItems implements ItemSource {
  private static final Set<String> READABLE =
      Set.of("jpg", "jpeg", "jpe", "jfif", "png", "gif", "bmp", "tif", "tiff", "webp");
  private static final Set<String> UNREADABLE =
      Set.of("heic", "heif", "avif", "jxl", "svg", "psd", "dng", "cr2", "nef", "arw");
  private static final int DECODED_AHEAD = 256;
  private static final long HEAP_FOR_A_DECODER = 48 << 20;

  private final Folder folder;
  private final FileOptions options;
  private final List<Entry> images;
  private final Embedder embedder;

  ImageItems(Folder folder, FileOptions options) {
    this(
        folder,
        options,
        folder.entries().stream().filter(ImageItems::isImage).toList(),
        Embedders.pixels());
  }

  private ImageItems(Folder folder, FileOptions options, List<Entry> images, Embedder embedder) {
    this.folder = folder;
    this.embedder = embedder;
    this.options = options;
    this.images = images;
  }

  /** The same images with other features. The caller closes the embedder. */
  ImageItems embeddedBy(Embedder other) {
    return new ImageItems(folder, options, images, other);
  }

  int count() {
    return images.size();
  }

  /** This many of the images, evenly spaced, so that each folder has its share. */
  ImageItems sample(int size) {
    List<Entry> spaced =
        IntStream.range(0, size)
            .mapToObj(i -> images.get((int) ((long) i * images.size() / size)))
            .toList();
    return new ImageItems(folder, options, spaced, embedder);
  }

  static boolean isImage(Entry entry) {
    return READABLE.contains(entry.extension());
  }

  @Override
  public String description() {
    int others = folder.entries().size() - images.size();
    return String.format(
        Locale.ROOT,
        "%s (%,d images): id = path; labels = folder; features = %s%s",
        folder.name(),
        images.size(),
        embedder.name().equals("pixels") ? "32 x 32 RGB pixels" : Printable.of(embedder.name()),
        others == 0 ? "" : "; other files not used: " + others);
  }

  @Override
  public int dimension() {
    return embedder.dimension();
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    ReadPass pass = new ReadPass(options, progress);
    warnOfOtherFormats(pass);
    Runtime runtime = Runtime.getRuntime();
    long threads =
        Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_FOR_A_DECODER);
    ExecutorService decoders = Executors.newFixedThreadPool((int) Math.max(1, threads));
    try (Folder.Access access = folder.access()) {
      Deque<Future<Item>> ahead = new ArrayDeque<>();
      for (int i = 0; i < images.size(); i++) {
        while (ahead.size() < DECODED_AHEAD && i + ahead.size() < images.size()) {
          Entry next = images.get(i + ahead.size());
          ahead.add(decoders.submit(() -> itemOf(access, next)));
        }
        deliver(i, ahead.remove(), pass, sink);
        pass.reached(i / (double) images.size());
      }
    } catch (IOException e) {
      throw Input.unreadable(folder.name(), e);
    } finally {
      decoders.shutdownNow();
    }
    return pass.finish(folder.name());
  }

  private void deliver(
      int index, Future<Item> decoding, ReadPass pass, BiConsumer<String, Item> sink) {
    Entry entry = images.get(index);
    if (index > 0 && images.get(index - 1).name().equals(entry.name())) {
      pass.reject(folder.nameOf(entry) + ": another image has the same path");
      return;
    }
    Item item;
    try {
      item = decoding.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the reading was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      IOException cause =
          e.getCause() instanceof IOException io
              ? io
              : new IOException(Objects.requireNonNull(e.getCause()).getMessage());
      pass.reject(String.valueOf(Input.unreadable(folder.nameOf(entry), cause).getMessage()));
      return;
    }
    pass.accept();
    sink.accept(entry.name(), item);
  }

  private Item itemOf(Folder.Access access, Entry entry) throws IOException {
    if (entry.size() > ReadLimits.IMAGE_BYTES) {
      throw new IOException("it is larger than the limit of 128 MB");
    }
    try (InputStream in = access.open(entry)) {
      Picture picture = Picture.decode(in);
      Item item = Records.withDefaults(Item.class);
      item.setTitle(entry.fileName());
      item.setLabels(entry.parent().isBlank() ? List.of() : List.of(entry.parent().strip()));
      item.setFeatures(Features.of(embedder.embed(Content.of(picture))));
      item.setThumbnail(ByteBuffer.wrap(picture.thumbnail()));
      return item;
    }
  }

  private void warnOfOtherFormats(ReadPass pass) {
    List<Entry> others =
        folder.entries().stream().filter(entry -> UNREADABLE.contains(entry.extension())).toList();
    if (!others.isEmpty()) {
      pass.warn(
          "images in formats that cannot be read are left out ("
              + others.size()
              + ", such as "
              + others.get(0).name()
              + "); convert them to JPEG or PNG");
    }
  }
}
