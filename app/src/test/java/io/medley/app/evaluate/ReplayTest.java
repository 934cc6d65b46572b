package io.medley.app.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  @Test
  void aRowForEachItemAndARowForEachListGiveTheSameResult(@TempDir Path folder) throws IOException {
    StringBuilder byItem = new StringBuilder("ranking,user,position,item,click\n");
    StringBuilder byList = new StringBuilder("user,items,clicks\n");
    for (int list = 0; list < 100; list++) {
      for (int place = 3; place > 0; place--) {
        byItem.append("%s,u%1$s,%s,i%2$s,%s\n".formatted(list, place, place == 3));
      }
      byList.append("u%s,i1|i2|i3,i3\n".formatted(list));
    }
    Path items = Files.writeString(folder.resolve("items.csv"), "id,category\ni1,a\ni2,b\ni3,c\n");

    String report = replay(items, Files.writeString(folder.resolve("long.csv"), byItem));
    assertThat(report)
        .containsPattern("as shown +0.500")
        .containsPattern("medley ranking +1.000")
        .contains("last 20 lists");
    assertThat(replay(items, Files.writeString(folder.resolve("wide.csv"), byList)))
        .isEqualTo(report);
  }

  private static String replay(Path items, Path impressions) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            "evaluate",
            items.toString(),
            "--impressions",
            impressions.toString());
    assertThat(code).as(err.toString()).isZero();
    return out.toString();
  }
}
