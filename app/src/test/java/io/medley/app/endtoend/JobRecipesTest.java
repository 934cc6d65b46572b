package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/jobs.md in order, against the shared service. */
@Tag("long")
class JobRecipesTest {
  private static final String CATALOG = "looked-after";
  private static final String SHOP = "/api/catalogs/" + CATALOG;
  private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|json)\n(.*?)```");

  @TempDir Path folder;

  @Test
  void eachRecipeWorksAsItIsWritten() throws Exception {
    Prerequisites.program("curl", "--version");
    Deployment service = Deployment.embedded();
    Http http = new Http(service.http(), null);
    service.medley("load", writeProducts(20), "--catalog", CATALOG);
    http.ok(
        "POST",
        SHOP + "/feedback?wait=true",
        "[{'user':'ann','item':'i1'},{'user':'cookie-81f3','item':'i2'},{'user':'bob','item':'i3'}]");
    writeProducts(19);
    Files.createFile(folder.resolve("production.properties"));

    StringBuilder printed = new StringBuilder();
    String page = Files.readString(Path.of(System.getProperty("medley.root"), "docs/jobs.md"));
    for (MatchResult block : BLOCK.matcher(page.replace("shop", CATALOG)).results().toList()) {
      if (block.group(1).equals("json")) {
        Files.writeString(folder.resolve(CATALOG + ".json"), block.group(2));
      } else if (!block.group(2).startsWith("npm")) {
        for (String command : block.group(2).lines().toList()) {
          printed.append(run(command, service));
        }
      }
    }

    assertThat(printed)
        .containsSubsequence(
            "\"item\":\"i1\"",
            "\"accepted\":1",
            "--forget-after 180d",
            "dry run: nothing was changed",
            "+ " + CATALOG + "/for-you",
            "dry run on " + CATALOG + ": 0 added, 0 changed, 1 deleted",
            "replaced the items",
            "exported 19 items, 3 events",
            "loaded 19 items and 3 ratings",
            "exported 2 sets",
            "dropped " + CATALOG);
    assertThat(Files.readAllLines(folder.resolve("mailing.csv")))
        .filteredOn(row -> row.startsWith("ann,"))
        .hasSize(10)
        .noneMatch(row -> row.matches("ann,\\d+,i(1|2|19),.*"));
    assertThat(http.send("GET", SHOP, "").statusCode()).isEqualTo(404);
  }

  /** Medley's own commands run in this process, which spares each the start of a JVM. */
  private String run(String command, Deployment service) throws Exception {
    if (command.startsWith("curl")) {
      return Prerequisites.execute("SHOP=" + service.http() + SHOP + "\n" + command, "bash", "-e");
    }
    return service.medley(
        Stream.of(command.split(" "))
            .skip(1)
            .map(word -> word.contains(".") || word.endsWith("/") ? folder.resolve(word) : word)
            .toArray());
  }

  private Path writeProducts(int count) throws IOException {
    return Files.writeString(
        folder.resolve("products.csv"),
        IntStream.range(0, count)
            .mapToObj("i%d,Item %<d,%<d,1\n"::formatted)
            .collect(Collectors.joining("", "id,title,f0,f1\n", "")));
  }
}
