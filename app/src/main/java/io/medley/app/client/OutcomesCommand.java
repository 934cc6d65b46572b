package io.medley.app.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.app.select.TextColumns;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.server.settings.Settings;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Outcomes;
import io.medley.tables.Printable;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley outcomes}. */
@Internal
@Command(
    name = "outcomes",
    description =
        "Show the clicks that a feed's sets have earned, by variant, and which variant wins.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class OutcomesCommand implements Callable<Integer> {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CATALOG/FEED", description = "The feed, such as films/home.")
  String feed;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "Any instance of the service (default: the http.host and http.port of the settings).")
  @Nullable URI url;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  FeedCommand.ListFormat format = FeedCommand.ListFormat.TABLE;

  @Mixin ConnectionOptions connection;

  OutcomesCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    JsonNode answer = ask(Key.parse(feed).requireFeed(), connection.settings());
    spec.commandLine()
        .getOut()
        .print(
            format == FeedCommand.ListFormat.JSON
                ? answer + "\n"
                : table(Call.JSON.treeToValue(answer, Outcomes.class)));
    return ExitCode.OK;
  }

  static String table(Outcomes outcomes) {
    List<Outcomes.Variant> all = outcomes.variants();
    TextColumns grid = new TextColumns();
    grid.left("variant", all.stream().map(Outcomes.Variant::name).toList(), Integer.MAX_VALUE);
    grid.right("users", cells(all, one -> String.format(Locale.ROOT, "%,d", one.users())));
    grid.right(
        "impressions", cells(all, one -> String.format(Locale.ROOT, "%,d", one.impressions())));
    grid.right("clicks", cells(all, one -> String.format(Locale.ROOT, "%,d", one.clicks())));
    grid.right("rate", cells(all, one -> String.format(Locale.ROOT, "%.4f", one.rate())));
    grid.right(
        "95% interval",
        cells(all, one -> String.format(Locale.ROOT, "%.4f to %.4f", one.low(), one.high())));
    all.stream()
        .flatMap(one -> one.amounts().keySet().stream())
        .distinct()
        .sorted()
        .forEach(
            event ->
                grid.right(
                    "sum of " + Printable.of(event),
                    cells(
                        all,
                        one ->
                            String.format(
                                Locale.ROOT, "%,.2f", one.amounts().getOrDefault(event, 0.0)))));
    StringBuilder out = new StringBuilder(grid.toString());
    if (all.size() > 1) {
      out.append(
          outcomes.winner() == null
              ? "\nno winner is known yet\n"
              : "\nthe winner is " + Printable.of(outcomes.winner()) + "\n");
    }
    outcomes
        .warnings()
        .forEach(warning -> out.append("warning: ").append(Printable.of(warning)).append('\n'));
    return out.toString();
  }

  private static List<String> cells(
      List<Outcomes.Variant> all, Function<Outcomes.Variant, String> cell) {
    return all.stream().map(cell).toList();
  }

  private JsonNode ask(Key key, Settings settings) throws IOException, InterruptedException {
    String service =
        url != null
            ? url.toString().replaceFirst("/$", "")
            : "http://"
                + Utils.formatAddress(
                    settings.text(Settings.HTTP_HOST), settings.port(Settings.HTTP_PORT));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    "%s/api/catalogs/%s/feeds/%s/outcomes"
                        .formatted(service, Peers.escape(key.catalog()), Peers.escape(key.name()))))
            .timeout(TIMEOUT);
    Stream.of(Settings.HTTP_READ_TOKEN, Settings.HTTP_WRITE_TOKEN)
        .filter(settings::has)
        .findFirst()
        .ifPresent(token -> request.header("Authorization", "Bearer " + settings.text(token)));
    HttpResponse<String> answer;
    try {
      answer =
          HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new IOException("no service answers at " + service + "; start it, or give --url", e);
    }
    if (answer.statusCode() == 404) {
      throw new IllegalArgumentException(
          "there is no feed " + Printable.quoted(feed) + " at " + service);
    } else if (answer.statusCode() != 200) {
      throw new IOException(
          "%s answered %s: %s"
              .formatted(service, answer.statusCode(), Text.oneLine(answer.body(), 300)));
    }
    return Call.JSON.readTree(answer.body());
  }
}
