package io.medley.faults;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that RocksDB writes for a few events, once idle stores have been given much. */
final class StoreFiles {
  private static final int PARTITIONS = 8;
  private static final int EVENTS = 1_000;
  private static final int EVENTS_AT_ONCE = 50;

  /** Together more than the write buffers' 16 MB, and each less than one buffer's 4 MB. */
  private static final int BYTES_FOR_A_PARTITION = 2_500_000;

  private static final int THUMBNAIL_BYTES = 50_000;

  /** Each idle store may still be flushed once, with its offsets in a file of their own. */
  private static final int MOST_FURTHER_FILES = 2 * PARTITIONS;

  private final Stack stack;
  private final Sender sender;
  private final Random random = new Random(1);

  private StoreFiles(Stack stack, Sender sender) {
    this.stack = stack;
    this.sender = sender;
  }

  /** Returns whether the target is met. */
  static boolean run(Path folder, PrintWriter out) throws IOException, InterruptedException {
    Layout layout =
        new Layout(
            PARTITIONS, false, false, Jvm.SMALL, Jvm.SMALL, List.of("num.standby.replicas=0"));
    try (Stack stack = new Stack(folder, Timeouts.DEFAULT, layout)) {
      stack.start(1);
      try (Sender sender = new Sender(stack, new Ledger())) {
        StoreFiles run = new StoreFiles(stack, sender);
        int fresh = run.filesForEvents("fresh");
        run.fillItemStores();
        int afterwards = run.filesForEvents("later");
        out.printf(
            "files written for %,d events: %d on a fresh service, %d beside full idle stores; the target is at most %d more%n",
            EVENTS, fresh, afterwards, MOST_FURTHER_FILES);
        return afterwards <= fresh + MOST_FURTHER_FILES;
      }
    }
  }

  private void fillItemStores() throws IOException, InterruptedException {
    RandomItems items = new RandomItems(2);
    Set<Integer> filled = new HashSet<>();
    for (int number = 0; filled.size() < PARTITIONS; number++) {
      String catalog = "idle" + number;
      if (filled.add(stack.partitionOf(catalog).partition())) {
        for (int id = 0; id < BYTES_FOR_A_PARTITION / THUMBNAIL_BYTES; id++) {
          byte[] thumbnail = new byte[THUMBNAIL_BYTES];
          random.nextBytes(thumbnail);
          Item item = items.next("idle");
          item.setThumbnail(ByteBuffer.wrap(thumbnail));
          sender.item(new Key(catalog, "i" + id), item);
        }
        sender.flush();
        HttpCheck.mustWrite(stack, "PUT", "catalogs/" + catalog + "?wait=true", "{}");
      }
    }
  }

  /** Files are soon compacted away, so they are counted by looking after each batch. */
  private int filesForEvents(String catalog) throws IOException, InterruptedException {
    Set<File> before = new HashSet<>();
    forEachTable(dataFolder(), before::add);
    Set<File> seen = new HashSet<>();
    for (int sent = 0; sent < EVENTS; sent += EVENTS_AT_ONCE) {
      String events =
          Stream.generate(
                  () ->
                      "{\"user\":\"u%s\",\"item\":\"i%s\"}"
                          .formatted(random.nextInt(100), random.nextInt(500)))
              .limit(EVENTS_AT_ONCE)
              .collect(Collectors.joining(",", "[", "]"));
      HttpCheck.mustWrite(stack, "POST", "catalogs/" + catalog + "/feedback?wait=true", events);
      forEachTable(dataFolder(), seen::add);
    }
    seen.removeAll(before);
    return seen.size();
  }

  private File dataFolder() {
    return stack.dataFolder(stack.instances().iterator().next()).toFile();
  }

  /** Unlike Files.walk, this does not mind files that are deleted meanwhile. */
  private static void forEachTable(File folder, Consumer<File> action) {
    for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
      if (file.getName().endsWith(".sst")) {
        action.accept(file);
      } else {
        forEachTable(file, action);
      }
    }
  }
}
