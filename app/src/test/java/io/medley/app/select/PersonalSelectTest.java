package io.medley.app.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PersonalSelectTest {
  @TempDir Path temp;
  private Path items;
  private Path log;

  @BeforeEach
  void writeAShop() throws IOException {
    items =
        Files.writeString(
            temp.resolve("items.csv"),
            "id,title,score,f0,f1\np,Printer,9,1,0\ni,Ink,2,0,1\nk,Kettle,1,0,1\n");
    log =
        Files.writeString(
            temp.resolve("log.csv"),
            """
            user,item,timestamp
            a,p,2020-01-01
            a,i,2020-01-02
            b,p,2020-01-01
            b,i,2020-01-02
            c,p,2020-01-03
            d,k,2020-03-01
            e,k,2020-03-01
            """);
  }

  @Test
  void theTableAndTheJsonSayWhyAnItemWasChosen() {
    assertThat(select("--ratings=" + log, "--user=c").out()).contains("Ink", "goes with Printer");
    assertThat(select("--ratings=" + log, "--user=c", "--format=json").out())
        .contains("\"because\":{\"source\":\"pairs\",\"items\":[\"p\"],\"matched\":[]}");
    assertThat(select().out()).doesNotContain("because");
  }

  @Test
  void likeGoesByContentAndByBehaviourAndLeavesItsItemOut() {
    assertThat(select("--like=i").out()).containsPattern("Kettle .* Ink");
    assertThat(select("--like=p", "--ratings=" + log).out())
        .containsPattern("Ink .* goes with Printer");
    assertThat(select("--like=none").err()).contains("--like 'none': no item has this id");
  }

  @Test
  void aHalfLifeChoosesWhatIsTrendingAndNeedsTimes() throws IOException {
    assertThat(select("--ratings=" + log).out()).contains("Printer");
    assertThat(select("--ratings=" + log, "--half-life=7d").out()).contains("Kettle");
    assertThat(select("--ratings=" + log, "--half-life=7d", "--user=new").out()).contains("Kettle");

    Path untimed = Files.writeString(temp.resolve("untimed.csv"), "user,item\na,p\n");
    assertThat(select("--half-life=7d").err()).contains("--half-life needs ratings");
    assertThat(select("--ratings=" + untimed, "--half-life=7d").err()).contains("needs times");
  }

  @Test
  void anItemReturnsOnceItsTimeHasCome() {
    assertThat(select("--ratings=" + log, "--user=c", "--repeat-after=7d").out())
        .containsPattern("Printer .* repeats");
  }

  private Cli select(String... options) {
    return Cli.run(
        Stream.concat(Stream.of("select", items, "--size=1"), Stream.of(options)).toArray());
  }
}
