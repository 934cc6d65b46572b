package io.medley.trees;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads LightGBM from its jar. The jar's own loader is not used: it writes to one fixed path in the
 * temporary folder, and so overwrites the code that another process is running.
 */
final class NativeLibrary {
  private static final Logger LOG = LoggerFactory.getLogger(NativeLibrary.class);

  /** Whether LightGBM may be called. The first reader loads it. */
  static final boolean LOADED = load();

  private NativeLibrary() {}

  private static boolean load() {
    String os = System.getProperty("os.name");
    String arch = System.getProperty("os.arch").replace("amd64", "x86_64");
    String system = os.startsWith("Mac") ? "osx" : os.split(" ", -1)[0].toLowerCase(Locale.ROOT);
    try {
      Path folder = Files.createTempDirectory("medley-lightgbm");
      folder.toFile().deleteOnExit();
      for (String library : List.of("lib_lightgbm", "lib_lightgbm_swig")) {
        String name = System.mapLibraryName(library).replace("liblib", "lib");
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        copy("/lightgbm4j/" + system + "/" + arch + "/" + name, file);
        System.load(file.toString());
      }
      return true;
    } catch (IOException | UnsatisfiedLinkError e) {
      LOG.warn(
          "Rankers stay linear, since LightGBM does not load; it needs OpenMP (libgomp1 on Debian,"
              + " libomp on macOS): {}",
          e.getMessage());
      return false;
    }
  }

  private static void copy(String resource, Path file) throws IOException {
    try (InputStream in = NativeLibrary.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IOException("there is no " + resource);
      }
      Files.copy(in, file);
    }
  }
}
