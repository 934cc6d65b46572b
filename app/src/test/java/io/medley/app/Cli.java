package io.medley.app;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What one command, run in this process, returned and printed. */
public record Cli(int exitCode, String out, String err) {

  /** Runs a command; each argument, such as a path or a number, is passed as its text. */
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exitCode = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Cli(exitCode, out.toString(), err.toString());
  }
}
