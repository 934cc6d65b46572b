package io.medley.app.service;

import io.medley.app.client.ConnectionOptions;
import io.medley.app.process.StopSignal;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code medley run}. */
@Command(
    name = "run",
    description = {
      "Run the service, with an embedded broker and registry unless bootstrap.servers is set.",
      "By default it stores in ./medley-data and listens on ports 9092 (Kafka), 8081 (registry)"
          + " and 8080 (HTTP). Port 0 takes any free port; the line that starts with 'ready' gives"
          + " the addresses."
    })
@SuppressWarnings("NullAway.Init")
public final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ServiceOptions service;
  @Mixin ConnectionOptions connection;

  RunCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (StopSignal stop = new StopSignal();
        Service running = new Service(service.applyTo(connection.settings()))) {
      if (running.start(stop)) {
        spec.commandLine().getOut().println(running.readyLine());
        while (!stop.await(Duration.ofMillis(200))) {
          running.throwIfFailed();
        }
      }
    }
    return ExitCode.OK;
  }
}
