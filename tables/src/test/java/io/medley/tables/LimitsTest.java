package io.medley.tables;

import static io.medley.tables.Bytes.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files beyond the limits, read by a process with a heap far too small to hold them. */
class LimitsTest {
  @TempDir Path folder;
  private final List<String> paths = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  @Test
  void areRefusedByNameUnderASmallHeap() throws IOException, InterruptedException {
    byte[] zeros = new byte[40 << 20];
    byte[] zip = Bytes.zip(Map.of("a.png", zeros));
    String blanks = (" ".repeat(1 << 16) + "\n").repeat(640);
    expect(utf8("id,f0\n1," + "1".repeat(70 << 20)), "line 2 is longer than the limit");
    expect(Bytes.gzip(utf8("id,f0\n1,1\n" + blanks)), "expands to more than 500 times");
    expect(zip, "expands to more than 500 times");
    expect(understated(Bytes.zip(Map.of("a.csv", utf8(blanks)))), "larger than the zip says");
    expect(utf8("id,f0\n" + "1,".repeat(2_000_000)), "more cells than the limit");
    expect(utf8("id,f0\n" + "\"\",".repeat(1_000_000)), "more cells than the limit");
    expect(utf8("id,vector\n1,[" + "1 ".repeat(2_000_000) + "]"), "more features than the limit");
    expect(utf8("id,genres\n1," + "a|".repeat(2_000_000)), "more labels than the limit");
    expect(utf8("id,f0\n" + "1".repeat(1_001) + ",1"), "longer than the limit of 1,000");
    expect(utf8("id,title\n1,\"open\n" + "2,b\n".repeat(2_000_000)), "line 2: a quote");
    expect(utf8("{\"id\": " + "[".repeat(100_000)), "nesting depth");
    String hugePng = "89504e470d0a1a0a0000000d494844520000c3500000c350080200000000000000";
    expect(Bytes.zip(Map.of("a.png", HexFormat.of().parseHex(hugePng))), "50000 x 50000 pixels");
    expect(Bytes.zip(Map.of("xl/workbook.xml", new byte[0])), "not a whole Excel workbook");
    expect(new byte[1_000], "is not text");
    expect(sheet("<c><v>" + "1".repeat(5 << 20) + "</v></c>"), "a cell is longer than the limit");
    expect(sheet("<c><v>" + "1".repeat(1 << 20) + "</v></c>"), "more digits than the limit");
    expect(sheet("<c/>".repeat(1 << 20)), "more cells than Excel's limit");
    expect(sheet("<c r='ZZZZZZ1'/>"), "more cells than Excel's limit");
    expect(sheet("<c>" + "<a>".repeat(1 << 20)), "nested deeper than the limit");
    expect(Files.readAllBytes(Loaded.resource("parquet/huge-cell.parquet")), "half of the heap");
    expect(Files.readAllBytes(Loaded.resource("parquet/huge-list.parquet")), "500,000 values");
    expect(Files.readAllBytes(Loaded.resource("parquet/overstated-page.parquet")), "it is damaged");
    expect(Files.readAllBytes(Loaded.resource("parquet/deep.parquet")), "nested deeper");

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx64m", "-cp", System.getProperty("java.class.path")));
    command.add(Reader.class.getName());
    command.addAll(paths);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output.lines().filter(line -> line.startsWith("refused: ")).toList())
        .as(output)
        .zipSatisfy(faults, (message, fault) -> assertThat(message).contains(fault));
  }

  private void expect(byte[] content, String fault) throws IOException {
    paths.add(Files.write(folder.resolve("file" + paths.size()), content).toString());
    faults.add(fault);
  }

  /** A workbook's zip whose sheet has these cells in its first row. */
  private static byte[] sheet(String cells) throws IOException {
    String xml = "<worksheet><sheetData><row>" + cells + "</row></sheetData></worksheet>";
    return Bytes.zip(
        Map.of("xl/workbook.xml", utf8("<workbook/>"), "xl/worksheets/sheet1.xml", utf8(xml)));
  }

  /** The zip, with its directory claiming that the entry is small. */
  private static byte[] understated(byte[] zip) {
    int directory = new String(zip, ISO_8859_1).lastIndexOf("PK\1\2");
    return ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 99).array();
  }

  static final class Reader {
    public static void main(String[] paths) {
      for (String path : paths) {
        try {
          ItemSource.open(Path.of(path), new FileOptions()).read(Progress.NONE, (id, item) -> {});
        } catch (IllegalArgumentException e) {
          System.out.println("refused: " + e.getMessage());
        }
      }
    }
  }
}
