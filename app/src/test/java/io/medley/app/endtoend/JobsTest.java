package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The everyday jobs, as docs/jobs.md gives them, on one service. */
@Tag("long")
class JobsTest {
  private static Deployment service;
  private static Http http;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
  }

  @Test
  void applyMakesFeedsAndSettingsMatchTheManualsFile() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("medley.root"), "docs/jobs.md"));
    Path file = write("shop.json", "\uFEFF" + manual.split("```json\n", 2)[1].split("```", 2)[0]);
    service.medley("feed", "set", "applied/home", "--size", 5);
    service.medley("feed", "set", "applied/old");
    service.medley("feed", "set", "applied-too/old");

    String planned = service.medley("apply", file, "--catalog", "applied", "--dry-run");
    assertThat(planned.lines())
        .containsExactly(
            "~ applied",
            "    --event: (none) -> purchase=3.0",
            "    --repeat-after: (none) -> 30d",
            "+ applied/for-you --size 10 --personal",
            "~ applied/home",
            "    --size: 5 -> 12",
            "- applied/old",
            "dry run: nothing was changed");
    assertThat(planned).startsWith(service.medley("apply", file, "--catalog", "applied"));

    http.until(
        "/api/catalogs/applied/feeds",
        page ->
            page.findValuesAsText("name").equals(List.of("for-you", "home"))
                && page.findValuesAsText("size").contains("12"));
    http.until(
        "/api/catalogs/applied", all -> all.at("/settings/repeatAfter").asText().equals("30d"));
    assertThat(service.medley("apply", file, "--catalog", "applied"))
        .startsWith("nothing to change");
    assertThat(service.medley("feed", "list")).contains("applied-too/old");
  }

  @Test
  void applyChangesNothingIfAnyOfTheFileIsWrong() throws IOException {
    String start = "{'catalog':'unapplied','settings':{'halfLife':'1d'},'feeds':{'a':{},";
    Map.of(
            "'z':{'diversity':2}}}", "feeds.z: diversity must be",
            "'z':{'sise':2}}}", "sise",
            "'a':{}}}", "feeds.a is given twice",
            "'y/z':{}}}", "cannot hold a slash",
            "'z':{}},'feed':{}}", "unknown field",
            "'z':{", "bad.json")
        .forEach(
            (end, why) -> {
              Cli result =
                  service.attempt("apply", write("bad.json", (start + end).replace("'", "\"")));
              assertThat(result.exitCode()).isEqualTo(2);
              assertThat(result.err()).contains(why);
            });
    assertThat(service.medley("feed", "list") + service.medley("catalog", "list"))
        .doesNotContain("unapplied");
  }

  @Test
  void replaceWritesOnlyWhatDiffersFromThePatchedItemsOfASplitCatalogue() throws IOException {
    String shop = "/api/catalogs/replaced";
    http.ok("PUT", shop + "?wait=true", "{'shards':2}");
    service.medley("load", dump(0, 100), "--catalog", "replaced");
    http.ok("PATCH", shop + "/items/i50?wait=true", "{'title':'Patched'}");
    Path next = dump(2, 103);

    assertThat(service.medley("load", next, "--catalog", "replaced", "--replace", "--dry-run"))
        .contains("3 added, 1 changed, 2 deleted, 97 unchanged");
    assertThat(service.medley("load", next, "--catalog", "replaced", "--replace"))
        .contains("3 added, 1 changed, 2 deleted, 97 unchanged");

    assertThat(Http.ids(http.get(shop + "/items?limit=1000")))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(2, 103).mapToObj(id -> "i" + id).toList());
    assertThat(http.get(shop + "/items/i50").path("title").asText()).isEqualTo("Item 50");
    assertThat(new RawTopics(service).values("medley.items", "replaced/i51")).hasSize(1);
  }

  @Test
  void replaceDeletesNothingForADumpThatIsShortOrDamaged() throws IOException {
    service.medley("load", dump(0, 20), "--catalog", "guarded");
    Path damaged = write("damaged.csv", Files.readString(dump(0, 18)) + "i18,Item 18,L0,oops,1\n");
    Object[] columns = {
      "load", damaged, "--catalog", "guarded", "--replace", "--feature-columns", "f0,f1"
    };

    assertThat(service.attempt(columns).exitCode()).isEqualTo(2);
    assertThat(
            service.medley(
                Stream.concat(Stream.of(columns), Stream.of("--skip-bad-rows")).toArray()))
        .contains("0 deleted");
    assertThat(service.attempt("load", dump(0, 15), "--catalog", "guarded", "--replace").err())
        .contains("lacks 5 of the catalogue's 20 items", "--allow-deletions");
    assertThat(
            service.medley(
                "load", dump(0, 15), "--catalog", "guarded", "--replace", "--allow-deletions"))
        .contains("5 deleted, 15 unchanged");
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void replaceLeavesAloneWhatIsWrittenWhileItReadsTheDump() throws Exception {
    String shop = "/api/catalogs/busy";
    service.medley("load", dump(0, 20), "--catalog", "busy");
    Path pipe = folder.resolve("pipe.csv");
    Prerequisites.execute("", "mkfifo", pipe.toString());

    CompletableFuture<String> load =
        CompletableFuture.supplyAsync(
            () -> service.medley("load", pipe, "--catalog", "busy", "--replace"));
    // A pipe opens only once the command reads it.
    try (Writer writer = Files.newBufferedWriter(pipe)) {
      http.ok("PUT", shop + "/items/new", "{'features':[1,2]}");
      http.ok("PATCH", shop + "/items/i1", "{'title':'Newer'}");
      http.ok("DELETE", shop + "/items/i2", "");
      writer.write(Files.readString(dump(0, 19)));
    }

    assertThat(load.get())
        .contains("0 added, 0 changed, 1 deleted, 17 unchanged, 3 written by others");
    assertThat(Http.ids(http.get(shop + "/items"))).contains("new").doesNotContain("i2", "i19");
    assertThat(http.get(shop + "/items/i1").path("title").asText()).isEqualTo("Newer");
  }

  private Path dump(int from, int to) {
    return write(
        "dump.csv",
        IntStream.range(from, to)
            .mapToObj(id -> "i%d,Item %<d,L%d,%d,1\n".formatted(id, id % 3, id))
            .collect(Collectors.joining("", "id,title,labels,f0,f1\n", "")));
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
