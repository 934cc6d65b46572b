package io.medley.app.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The release of Medley that this process runs. */
public final class Release {
  private Release() {}

  /** Its version, such as {@code 0.2.0}. */
  public static String version() {
    Properties build = new Properties();
    try (InputStream in = Release.class.getResourceAsStream("/io/medley/app/build.properties")) {
      build.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return build.getProperty("version");
  }
}
