package io.medley.tables.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** The files in a folder or a zip, at any depth, without those that systems leave lying around. */
@Internal
public final class Folder {
  private static final Pattern STRAY =
      Pattern.compile("(?i)(^|/)(\\.[^/.]|__MACOSX(/|$)|@eaDir(/|$)|Thumbs\\.db$|desktop\\.ini$)");

  /**
   * One file.
   *
   * @param name its path inside the folder, with forward slashes
   * @param stored its name in the zip
   * @param file where it is, or null in a zip
   */
  public record Entry(String name, long size, String stored, @Nullable Path file) {
    public String fileName() {
      return name.substring(name.lastIndexOf('/') + 1);
    }

    /** The name of the folder that holds it, which is empty at the top. */
    public String parent() {
      String folders = name.substring(0, Math.max(0, name.lastIndexOf('/')));
      return folders.substring(folders.lastIndexOf('/') + 1);
    }

    public String extension() {
      String fileName = fileName().toLowerCase(Locale.ROOT);
      return fileName.contains(".") ? fileName.substring(fileName.lastIndexOf('.') + 1) : "";
    }
  }

  private final Path path;
  private final String name;
  private final boolean zipped;
  private final List<Entry> entries = new ArrayList<>();
  private final Set<String> folders = new HashSet<>();

  /** Lists a folder or a zip, which messages call by this name. */
  public Folder(Path path, String name) {
    this.path = path;
    this.name = TerminalText.safe(name);
    zipped = !Files.isDirectory(path);
    try {
      if (zipped) {
        listZip();
      } else {
        listFolder();
      }
    } catch (IOException e) {
      throw Input.unreadable(this.name, e);
    }
    entries.sort(Comparator.comparing(Entry::name));
  }

  public static boolean isZip(Input input) {
    String start = input.start(4);
    return start.equals("PK\3\4") || start.equals("PK\5\6");
  }

  public String name() {
    return name;
  }

  /** In the order of their names. */
  public List<Entry> entries() {
    return entries;
  }

  /** Whether a folder of this name lies at any depth, hidden or not. */
  public boolean holdsFolder(String folder) {
    return folders.contains(folder);
  }

  public String nameOf(Entry entry) {
    return name + (zipped ? ": " : "/") + TerminalText.safe(entry.name());
  }

  /** Opens the folder for reading entries, from any thread. */
  public Access access() throws IOException {
    return new Access(zipped ? openZip() : null);
  }

  /** One entry, readable by itself. */
  public Input input(Entry entry) {
    return new Input(
        nameOf(entry),
        entry.size(),
        () -> {
          Access access = access();
          try {
            return new FilterInputStream(access.open(entry)) {
              @Override
              public void close() throws IOException {
                try (access) {
                  super.close();
                }
              }
            };
          } catch (IOException e) {
            access.close();
            throw e;
          }
        },
        entry.file());
  }

  private ZipFile openZip() throws IOException {
    try {
      return new ZipFile(path.toFile(), UTF_8);
    } catch (ZipException e) {
      // Windows still writes names in the format's first code page.
      return new ZipFile(path.toFile(), Charset.forName("IBM437"));
    }
  }

  private void listZip() throws IOException {
    try (ZipFile zip = openZip()) {
      long packed = Files.size(path);
      long total = 0;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        ReadLimits.checkExpansion(name, entry.getCompressedSize(), entry.getSize());
        total += entry.getSize();
        ReadLimits.checkExpansion(name, packed, total);
        String inside = entry.getName().replace('\\', '/').replaceFirst("^\\.?/", "");
        noteFolders(inside);
        if (!inside.endsWith("/")) {
          add(inside, entry.getSize(), entry.getName(), null);
        }
      }
    }
  }

  private void listFolder() throws IOException {
    // A URI keeps a name's bytes, which Path.toString loses where the locale is not UTF-8.
    URI root = path.toRealPath().toUri();
    Files.walkFileTree(
        path.toRealPath(),
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            noteFolders(inside(folder));
            boolean stray = STRAY.matcher(inside(folder)).find();
            return stray ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            // Only a broken link still shows as a link; it is kept so that it is reported.
            if (attributes.isRegularFile() || attributes.isSymbolicLink()) {
              add(inside(file), attributes.size(), "", file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            if (e instanceof FileSystemLoopException || STRAY.matcher(inside(file)).find()) {
              return FileVisitResult.CONTINUE;
            }
            throw Input.unreadable(file.toString(), e);
          }

          private String inside(Path file) {
            return file.toUri().getPath().substring(root.getPath().length());
          }
        });
  }

  private void noteFolders(String inside) {
    List<String> steps = List.of(inside.split("/", -1));
    folders.addAll(steps.subList(0, steps.size() - 1));
  }

  private void add(String inside, long size, String stored, @Nullable Path file) {
    if (!inside.isEmpty() && !STRAY.matcher(inside).find()) {
      entries.add(new Entry(Normalizer.normalize(inside, Normalizer.Form.NFC), size, stored, file));
    }
  }

  public record Access(@Nullable ZipFile zip) implements Closeable {
    public InputStream open(Entry entry) throws IOException {
      if (entry.file() != null) {
        return Files.newInputStream(entry.file());
      }
      ZipEntry stored = zip == null ? null : zip.getEntry(entry.stored());
      if (zip == null || stored == null) {
        throw new IOException("it changed while it was being read");
      }
      // The limits were checked against the stated sizes, so no entry may exceed its own.
      return BoundedInputStream.builder()
          .setInputStream(zip.getInputStream(stored))
          .setMaxCount(entry.size() + 1)
          .setOnMaxCount(
              (most, count) -> {
                throw new ZipException("it is larger than the zip says");
              })
          .get();
    }

    @Override
    public void close() throws IOException {
      if (zip != null) {
        zip.close();
      }
    }
  }
}
