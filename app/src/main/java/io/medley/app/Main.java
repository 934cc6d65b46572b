package io.medley.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.client.ApplyCommand;
import io.medley.app.client.CatalogCommand;
import io.medley.app.client.ExportCommand;
import io.medley.app.client.FeedCommand;
import io.medley.app.client.LoadCommand;
import io.medley.app.client.OutcomesCommand;
import io.medley.app.client.WatchCommand;
import io.medley.app.deadletters.DeadLettersCommand;
import io.medley.app.demo.DemoCommand;
import io.medley.app.evaluate.EvaluateCommand;
import io.medley.app.process.Release;
import io.medley.app.select.SelectCommand;
import io.medley.app.service.RunCommand;
import io.medley.experiments.ExperimentsCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code medley} command. It exits with 0, 1 for a failure, or 2 for bad usage or input. */
@Command(
    name = "medley",
    description = "Keeps a small, varied set of items up to date under label limits.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpAutoWidth = true)
public final class Main {
  private static final String VERBOSE = "--verbose";
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          SelectCommand.class,
          RunCommand.class,
          LoadCommand.class,
          FeedCommand.class,
          CatalogCommand.class,
          ApplyCommand.class,
          ExportCommand.class,
          WatchCommand.class,
          OutcomesCommand.class,
          DeadLettersCommand.class,
          EvaluateCommand.class,
          ExperimentsCommand.class,
          HelpCommand.class);

  @Option(
      names = VERBOSE,
      scope = ScopeType.INHERIT,
      description = "Log in detail, and show the stack trace of a failure.")
  boolean verbose;

  private Main() {}

  /** Runs one command and ends the process with its exit code. */
  public static void main(String[] args) {
    System.setOut(utf8(FileDescriptor.out));
    System.setErr(utf8(FileDescriptor.err));
    // Loggers read their level once, and some are made before the arguments are parsed.
    Logging.configure(List.of(args).contains(VERBOSE));
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    int exitCode = CommandLine.ExitCode.SOFTWARE;
    try {
      exitCode = run(new PrintWriter(System.out, true, UTF_8), err, args);
    } catch (Error e) {
      Failures.report(e, true, err);
    } finally {
      // Also without the memory to say why: other threads would keep the process alive.
      System.exit(exitCode);
    }
  }

  /** Runs one command in this process and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = commandLine(args);
    Main main = line.getCommand();
    try {
      return line.setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((problem, given) -> Failures.reportUsage(problem, err))
          .setExecutionExceptionHandler(
              (problem, command, parsed) -> Failures.report(problem, main.verbose, err))
          .execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.report(e, main.verbose, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The parser for these arguments. Unless they name a command, it has them all. */
  public static CommandLine commandLine(String... args) {
    CommandLine line = new CommandLine(new Main());
    commandsFor(args).forEach(line::addSubcommand);
    return line;
  }

  /** Reading the options of all commands would take a short one a quarter of its time. */
  private static List<Class<?>> commandsFor(String[] args) {
    String name = args.length == 0 || args[0].equals("help") ? "" : args[0];
    return COMMANDS.stream()
        .filter(command -> command.getAnnotation(Command.class).name().equals(name))
        .findAny()
        .<List<Class<?>>>map(List::of)
        .orElse(COMMANDS);
  }

  private static PrintStream utf8(FileDescriptor descriptor) {
    return new PrintStream(new FileOutputStream(descriptor), true, UTF_8);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"medley " + Release.version()};
    }
  }
}
