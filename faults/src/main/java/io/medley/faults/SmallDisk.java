package io.medley.faults;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * A small file system in memory. It is mounted in a user namespace of its own, so it needs no root,
 * is hidden from other programs, and vanishes with this process.
 */
final class SmallDisk implements AutoCloseable {
  private static final String MOUNT =
      "mount -t tmpfs -o size=256m tmpfs \"$0\" && echo && read -r _";

  private final Path mountPoint;
  private final Process holder;

  SmallDisk(Path mountPoint) throws IOException {
    this.mountPoint = Files.createDirectories(mountPoint).toRealPath();
    holder =
        new ProcessBuilder("unshare", "-Urm", "sh", "-c", MOUNT, this.mountPoint.toString())
            .start();
    if (holder.getInputStream().read() < 0) {
      throw new IOException("cannot mount a file system in a user namespace");
    }
  }

  /** Whether this system lets a user do that. Linux does, unless it has been switched off. */
  static boolean isAvailable() throws IOException {
    Path folder = Files.createTempDirectory("medley-disk");
    try {
      new SmallDisk(folder).close();
      return true;
    } catch (IOException refused) {
      return false;
    } finally {
      Files.delete(folder);
    }
  }

  /** What to put before a command, so that it sees the disk. */
  List<String> launcher() {
    return List.of("nsenter", "--target=" + holder.pid(), "-U", "-m", "--preserve-credentials");
  }

  /** The disk's root, as this process reaches it. */
  Path fromOutside() {
    return Path.of("/proc/" + holder.pid() + "/root" + mountPoint);
  }

  /** Takes all the room that is left. */
  void fill() throws IOException {
    byte[] block = new byte[1 << 20];
    try (OutputStream out =
        Files.newOutputStream(filler(), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      while (true) {
        out.write(block);
      }
    } catch (IOException full) {
      if (Files.size(filler()) == 0) {
        throw full;
      }
    }
  }

  void makeRoom() throws IOException {
    Files.delete(filler());
  }

  @Override
  public void close() {
    holder.destroyForcibly().onExit().join();
  }

  private Path filler() {
    return fromOutside().resolve("filler");
  }
}
