package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/**
 * Jazzer's target for the file readers. The first byte chooses a file to hold the rest, which must
 * be refused with a message that names it, or give items that a catalogue takes.
 */
public final class FileTarget {
  /** The file with the input, the path that is opened, and the content of its companions. */
  private record Layout(String file, String opened, Map<String, String> beside) {}

  private static final List<Layout> LAYOUTS =
      List.of(
          new Layout("input.csv", "input.csv", Map.of()),
          new Layout("input.npy", "input.csv", Map.of("input.csv", "id,title\n1,Up\n2,Ran\n")),
          new Layout("input/bird/1.jpg", "input", Map.of()),
          new Layout("input/movies.dat", "input", Map.of("input/ratings.dat", "1::1::5::9\n")));

  private FileTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      accepts(input);
    }
  }

  static boolean accepts(byte[] input) throws IOException {
    Layout layout = LAYOUTS.get(Math.floorMod(input[0], LAYOUTS.size()));
    Path folder = Files.createTempDirectory("medley-fuzz");
    try {
      Path file = folder.resolve(layout.file());
      Files.createDirectories(file.getParent());
      Files.write(file, Arrays.copyOfRange(input, 1, input.length));
      for (Map.Entry<String, String> companion : layout.beside().entrySet()) {
        Files.writeString(folder.resolve(companion.getKey()), companion.getValue());
      }
      return reads(folder.resolve(layout.opened()));
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private static boolean reads(Path path) {
    List<Map.Entry<String, Item>> items = new ArrayList<>();
    ItemSource source;
    try {
      source = ItemSource.open(path, new FileOptions());
      source.read(Progress.NONE, (id, item) -> items.add(Map.entry(id, item)));
      source.feedback().ifPresent(ratings -> ratings.read(Progress.NONE, (user, rating) -> {}));
    } catch (IllegalArgumentException refusal) {
      if (!String.valueOf(refusal.getMessage()).matches("(?s).*(input|1\\.jpg|\\.dat).*")) {
        throw new AssertionError("the message names no file", refusal);
      }
      return false;
    }
    assertThat(source.description().chars())
        .noneMatch(c -> c != '\n' && Printable.isControl((char) c.intValue()));
    assertThat(items.stream().map(Map.Entry::getKey)).doesNotHaveDuplicates();
    for (Map.Entry<String, Item> item : items) {
      assertThat(item.getValue().getFeatures()).hasSize(source.dimension());
      Conversions.catalogItem(item.getKey(), item.getValue());
    }
    return true;
  }
}
