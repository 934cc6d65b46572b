package io.medley.experiments;

import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code experiments} command. */
@Command(
    name = "experiments",
    description = "Compare the algorithms in the paper's three studies, and write a report.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ExperimentsCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "STUDY",
      arity = "0..*",
      description = "movies, images or social (default: all three).")
  List<StudyKind> named = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "PATH",
      required = true,
      description =
          "The folder with movies-25d-3genres.csv, cifar10-test.zip and lastfm/user_friends.dat;"
              + " or, for one study, your own table, images or edge list.")
  Path data;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where report.html, the CSV files and the charts go.")
  Path out;

  @Mixin StudyOptions options = new StudyOptions();
  @Mixin FileOptions file = new FileOptions();

  /** For picocli. */
  public ExperimentsCommand() {}

  @Override
  public Integer call() throws IOException {
    options.check();
    List<StudyKind> kinds =
        named.isEmpty() ? List.of(StudyKind.values()) : named.stream().distinct().toList();
    // Everything is read first, so that bad input does not cost the user a finished study.
    Map<StudyKind, Study> studies = new EnumMap<>(StudyKind.class);
    for (StudyKind kind : kinds) {
      studies.put(kind, load(kind, source(kind, kinds.size() == 1)));
    }
    Files.createDirectories(out);

    Path report = out.resolve("report.html");
    List<Results> finished = new ArrayList<>();
    for (Map.Entry<StudyKind, Study> study : studies.entrySet()) {
      StudyKind kind = study.getKey();
      Results results = new StudyRunner(kind, study.getValue(), options.seeds, notes(kind)).run();
      finished.add(results);
      new CsvTables(results, out).write();
      for (var chart : new Plots(results).byName().entrySet()) {
        Files.writeString(
            out.resolve(kind + "-" + chart.getKey() + ".svg"), chart.getValue().svg());
      }
      Files.writeString(report, HtmlReport.of(finished));
    }
    spec.commandLine().getOut().println(report);
    return 0;
  }

  private Path source(StudyKind kind, boolean alone) {
    Path usual = data.resolve(kind.file);
    if (Files.exists(usual)) {
      return usual;
    }
    if (!Files.exists(data)) {
      throw new IllegalArgumentException(data + ": no such file or folder");
    }
    if (alone && (kind == StudyKind.IMAGES || !Files.isDirectory(data))) {
      return data;
    }
    throw new IllegalArgumentException(
        "%s has no %s. For your own data, name one study: experiments %s --data FILE"
            .formatted(data, kind.file, kind));
  }

  private Study load(StudyKind kind, Path source) {
    return kind == StudyKind.SOCIAL
        ? new SocialStudy(EdgeList.read(source, options.directed, notes(kind)), options)
        : new CatalogStudy(kind, ItemSource.open(source, file), options, notes(kind));
  }

  private Consumer<String> notes(StudyKind kind) {
    PrintWriter err = spec.commandLine().getErr();
    return note -> err.println(kind + ": " + note);
  }
}
