package io.medley.compatibility;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One build of Medley: a release, or today's.
 *
 * @param classPath what a process of it runs on
 * @param classes loads its classes into this process, on today's libraries
 */
record Build(String classPath, ClassLoader classes) {
  static final String MAIN = "io.medley.app.Main";

  /** The folder of the first release, which is named after its commit. */
  static final String FIRST = "80115da";

  /** The folder of the newest release. */
  static final String LAST = "last";

  static Build today() {
    return new Build(System.getProperty("java.class.path"), Build.class.getClassLoader());
  }

  /** Skips the calling test, and says so, where the release has not been built. */
  static Build release(String name) throws IOException {
    Path folder = Path.of(System.getProperty("medley.release"), name);
    if (!Files.exists(folder)) {
      String why = "SKIPPED: a check against the release; compatibility/build-release builds it";
      System.err.println(why);
      abort(why);
    }
    List<String> classPath = new ArrayList<>(Files.readAllLines(folder.resolve("libraries")));
    List<URL> jars = new ArrayList<>();
    try (DirectoryStream<Path> modules = Files.newDirectoryStream(folder, "*.jar")) {
      for (Path jar : modules) {
        classPath.add(jar.toString());
        jars.add(jar.toUri().toURL());
      }
    }
    return new Build(String.join(File.pathSeparator, classPath), new ReleaseLoader(jars));
  }

  Class<?> type(String name) throws ClassNotFoundException {
    return classes.loadClass(name);
  }

  /** Runs a command in this process to its successful end, and returns what it printed. */
  String run(String... arguments) throws ReflectiveOperationException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Object exitCode =
        type(MAIN)
            .getMethod("run", PrintWriter.class, PrintWriter.class, String[].class)
            .invoke(null, new PrintWriter(out), new PrintWriter(err), arguments);
    if (!exitCode.equals(0)) {
      throw new AssertionError(List.of(arguments) + " ended with " + exitCode + ": " + err);
    }
    return out.toString();
  }

  /** Takes Medley's own classes and resources from the release's jars alone. */
  private static final class ReleaseLoader extends URLClassLoader {
    ReleaseLoader(List<URL> jars) {
      super(jars.toArray(URL[]::new), Build.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!name.startsWith("io.medley.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? findClass(name) : loaded;
    }

    @Override
    public URL getResource(String name) {
      return name.startsWith("io/medley/") ? findResource(name) : super.getResource(name);
    }
  }
}
