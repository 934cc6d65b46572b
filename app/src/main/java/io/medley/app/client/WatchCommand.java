package io.medley.app.client;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.medley.app.process.StopSignal;
import io.medley.app.select.SelectionFormat;
import io.medley.schemas.Selection;
import io.medley.tables.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley watch}. */
@Command(name = "watch", description = "Print the current selection, then each change.")
@SuppressWarnings("NullAway.Init")
public final class WatchCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "KEY",
      description =
          "CATALOG/FEED for one feed, CATALOG/FEED/USER for a user's set, CATALOG/FEED/ for every"
              + " user's, or CATALOG for all of its sets (default: everything).")
  String wanted = "";

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Stop after N selections or deletions.")
  long remaining = Long.MAX_VALUE;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      converter = SelectionFormat.Converter.class,
      description = "table (the default), csv, or json: a line for each selection.")
  SelectionFormat format = SelectionFormat.TABLE;

  @Mixin ConnectionOptions connection;

  // For one user's key: the feed's shared set stands in while the user has none.
  private @Nullable Selection sharedSet;
  private boolean hasOwnSet;

  WatchCommand() {}

  @Override
  public Integer call() throws IOException {
    if (remaining < 1) {
      throw new IllegalArgumentException("--count must be 1 or more, not " + remaining);
    }
    PrintWriter out = spec.commandLine().getOut();
    try (Client client = Client.connect(connection.settings());
        TopicReader<Selection> reader = client.selectionReader()) {
      long asked = remaining;
      String shared = sharedKey();
      Predicate<String> followed = key -> matches(key) || key.equals(shared);
      Map<String, Selection> current = reader.current(followed);
      sharedSet = current.remove(shared);
      current.forEach(this::take);
      standIn();
      if (remaining == asked) {
        String what = wanted.isEmpty() ? "" : " for " + Printable.of(wanted);
        spec.commandLine().getErr().println("no selection" + what + " yet; waiting");
      }
      try (StopSignal stop = new StopSignal()) {
        // checkError notices a pipe that its reader has closed.
        while (remaining > 0 && !stop.isRequested() && !out.checkError()) {
          reader
              .changes(followed, Duration.ofMillis(200))
              .forEach(change -> take(change.key(), change.value()));
        }
      }
    }
    return ExitCode.OK;
  }

  /** The line above a selection's table. */
  public static String heading(String key, Selection selection) {
    return Printable.of(
        key + ", version " + selection.getVersion() + " (" + selection.getTrigger() + ")");
  }

  /** The feed's own key, if one user's set is wanted; otherwise a text that is no key. */
  private String sharedKey() {
    String[] parts = wanted.split("/", 3);
    return parts.length == 3 && !parts[2].isEmpty() ? parts[0] + "/" + parts[1] : "";
  }

  private boolean matches(String key) {
    if (wanted.isEmpty() || wanted.endsWith("/")) {
      return key.startsWith(wanted);
    }
    return wanted.contains("/") ? key.equals(wanted) : key.startsWith(wanted + "/");
  }

  private void take(String key, @Nullable Selection selection) {
    if (matches(key)) {
      hasOwnSet = selection != null;
      print(key, selection);
      standIn();
    } else {
      sharedSet = selection;
      if (!hasOwnSet) {
        print(key, selection);
      }
    }
  }

  private void standIn() {
    if (!hasOwnSet && sharedSet != null && remaining > 0) {
      spec.commandLine().getErr().println("this user has no set, so here is the shared one");
      print(sharedKey(), sharedSet);
    }
  }

  private void print(String key, @Nullable Selection selection) {
    if (remaining == 0) {
      return;
    }
    remaining--;
    PrintWriter out = spec.commandLine().getOut();
    if (selection == null) {
      printDeletion(key, out);
    } else if (format == SelectionFormat.TABLE) {
      out.println(heading(key, selection) + "\n" + format.render(selection));
    } else {
      out.print(format.render(selection));
      out.flush();
    }
  }

  private void printDeletion(String key, PrintWriter out) {
    String words = Printable.of(key) + " was deleted";
    switch (format) {
      case TABLE -> out.println(words + "\n");
      case JSON ->
          out.println(
              KeyedJson.line(key, JsonNodeFactory.instance.objectNode().put("deleted", true)));
      case CSV -> spec.commandLine().getErr().println(words);
    }
  }
}
