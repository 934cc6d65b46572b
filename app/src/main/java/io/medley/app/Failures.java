package io.medley.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into a short message and an exit code. */
final class Failures {
  // Messages quote users' text, which must not steer the terminal.
  private static final Pattern CONTROLS =
      Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n]]");

  // The system's own words, which are all that Java and RocksDB pass on.
  private static final Pattern NO_SPACE =
      Pattern.compile("No space left on device|Disk quota exceeded");

  private static final String RIGHTS_HINT =
      " (docs/operations.md lists the rights that Medley needs)";

  private Failures() {}

  static int reportUsage(ParameterException problem, PrintWriter err) {
    say(String.valueOf(problem.getMessage()), err);
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  static int report(Throwable thrown, boolean verbose, PrintWriter err) {
    Throwable problem = unwrapped(thrown);
    if (verbose) {
      thrown.printStackTrace(err);
    }
    say(describe(problem) + (isDenied(problem) ? RIGHTS_HINT : ""), err);
    boolean badInput =
        problem instanceof IllegalArgumentException || problem instanceof ConfigException;
    return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static Throwable unwrapped(Throwable thrown) {
    boolean wrapper =
        thrown instanceof ExecutionException
            || thrown instanceof CompletionException
            || thrown instanceof UncheckedIOException;
    Throwable cause = thrown.getCause();
    return wrapper && cause != null ? unwrapped(cause) : thrown;
  }

  private static String describe(Throwable problem) {
    String message = problem.getMessage();
    // Bad input may quote anything, so its message is no evidence of a full disk.
    String noSpace = problem instanceof IllegalArgumentException ? null : noSpaceMessage(problem);
    if (noSpace != null) {
      return "the disk is full; make room and start again (" + noSpace + ")";
    } else if (problem instanceof OutOfMemoryError) {
      return "out of memory; give Java more, as in JAVA_OPTS=-Xmx4g";
    } else if (problem instanceof InterruptedException) {
      return "interrupted";
    } else if (problem instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (problem instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (problem instanceof FileAlreadyExistsException) {
      return message + ": a file is in the way";
    } else if (problem instanceof KafkaException) {
      return withRootCause(problem);
    }
    boolean expected =
        problem instanceof IllegalArgumentException || problem instanceof IOException;
    return expected && message != null
        ? message
        : "unexpected " + problem + "; --verbose shows where";
  }

  /**
   * Kafka's outer messages, such as "Failed to construct kafka producer", seldom name the cause.
   */
  private static String withRootCause(Throwable problem) {
    Throwable root = problem;
    for (Throwable cause = root.getCause(); cause != null; cause = cause.getCause()) {
      root = cause.getMessage() == null ? root : cause;
    }
    String outer = String.valueOf(problem.getMessage());
    String inner = root.getMessage();
    return inner == null || outer.contains(inner) ? outer : outer + ": " + inner;
  }

  /** The innermost message that tells of a full disk, which often names the file; or null. */
  private static @Nullable String noSpaceMessage(Throwable problem) {
    return causes(problem)
        .map(cause -> String.valueOf(cause.getMessage()))
        .filter(NO_SPACE.asPredicate())
        .reduce((outer, inner) -> inner)
        .orElse(null);
  }

  private static boolean isDenied(Throwable problem) {
    return causes(problem).anyMatch(AuthorizationException.class::isInstance);
  }

  private static Stream<Throwable> causes(Throwable problem) {
    return Stream.iterate(problem, Objects::nonNull, Throwable::getCause);
  }

  private static void say(String message, PrintWriter err) {
    err.println("medley: " + CONTROLS.matcher(message).replaceAll("\uFFFD"));
  }
}
