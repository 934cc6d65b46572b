package io.medley.app.embedded;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The folder that holds everything one instance stores. It is locked while it is open. */
public final class DataFolder implements AutoCloseable {
  private static final String FORMAT = "1";

  // Closing any channel to a file drops the process's lock on it, so a second one is never opened.
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Opens the folder, creating it if need be. */
  public static DataFolder open(Path path) throws IOException {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new IOException(path + " is not a folder; choose another with --data-dir");
    }
    Path root = Files.createDirectories(path).toRealPath();
    if (!OPEN.add(root)) {
      throw inUse(root);
    }
    DataFolder folder;
    try {
      folder = new DataFolder(root, FileChannel.open(root.resolve("medley.lock"), CREATE, WRITE));
    } catch (IOException e) {
      OPEN.remove(root);
      throw e;
    }
    try {
      if (folder.lock.tryLock() == null) {
        throw inUse(root);
      }
      folder.checkFormat();
      return folder;
    } catch (IOException e) {
      folder.close();
      throw e;
    }
  }

  /** The embedded broker's logs. */
  public Path kafka() {
    return root.resolve("kafka");
  }

  /**
   * The stores that were built from one cluster. Their offsets mean nothing to another, so each
   * cluster has its own.
   */
  public Path state(String clusterId) {
    return root.resolve("state").resolve(clusterId.replaceAll("[^\\w-]", "_"));
  }

  @Override
  public void close() throws IOException {
    try {
      lock.close();
    } finally {
      OPEN.remove(root);
    }
  }

  private void checkFormat() throws IOException {
    Path file = root.resolve("medley.version");
    if (!Files.exists(file)) {
      Path draft = root.resolve("medley.version.new");
      Files.writeString(draft, FORMAT + "\n", CREATE, TRUNCATE_EXISTING, SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    String found = Files.readString(file).strip();
    if (!found.equals(FORMAT)) {
      throw new IOException(
          "%s holds data in format %s, but this Medley reads format %s; use a newer Medley, or choose another folder with --data-dir"
              .formatted(root, found, FORMAT));
    }
  }

  private static IOException inUse(Path root) {
    return new IOException(
        root
            + " is in use by another Medley; stop that one, or choose another folder with --data-dir");
  }
}
