package io.medley.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into a short message and an exit code. */
final class Failures {
  // Messages quote users' text, which must not steer the terminal.
  private static final Pattern CONTROLS =
      Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n]]");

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
    say(describe(problem), err);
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
    if (problem instanceof OutOfMemoryError) {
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

  private static void say(String message, PrintWriter err) {
    err.println("medley: " + CONTROLS.matcher(message).replaceAll("\uFFFD"));
  }
}
