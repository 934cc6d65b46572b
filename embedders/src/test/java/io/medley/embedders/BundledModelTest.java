package io.medley.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundledModelTest {
  private static final Embedder TEXT = Embedders.open("text", Assertions::fail);

  @AfterAll
  static void close() {
    TEXT.close();
  }

  @Test
  void theModelsJarBringsNoDjl() {
    // Looked for as files, since loading one of these classes is what must never happen.
    assertThat(List.of("ai/djl/Device.class", "ai/djl/huggingface/tokenizers/Encoding.class"))
        .allSatisfy(file -> assertThat(ClassLoader.getSystemResource(file)).isNull());
  }

  @Test
  void textsAreAlikeByMeaningWithNoWordInCommon() {
    String text = "A physician heals sick children";

    assertThat(TEXT.dimension()).isEqualTo(384);
    assertThat(Cosine.of(TEXT, text, "The doctor treats ill kids")).isGreaterThan(0.6);
    assertThat(Cosine.of(TEXT, text, "A glacier carves deep valleys")).isLessThan(0.2);
  }

  @Test
  void aVectorDoesNotDependOnTheOtherItems() {
    List<Content> contents =
        List.of(Content.of("Up", "A house flies."), Content.of("word ".repeat(99_999)));

    assertThat(TEXT.embedAll(contents))
        .containsExactly(TEXT.embed(contents.get(0)), TEXT.embed(contents.get(1)));
  }

  @Test
  void anItemWithoutWordsGetsABlankVector() {
    assertThat(TEXT.embed(Content.of(" ", "\u200B"))).hasSize(384).containsOnly(0);
  }

  @Test
  void textIsCutAsBertCutsIt() throws IOException {
    WordPiece tokenizer = ModelFiles.bundledTokenizer();

    assertThat(tokenizer.encode("Héllo,\tWORLD!", 99))
        .containsExactly(101, 7592, 1010, 2088, 999, 102);
    assertThat(tokenizer.encode("embeddings", 99))
        .containsExactly(101, 7861, 8270, 4667, 2015, 102);
    assertThat(tokenizer.encode("中国 🎬", 99)).containsExactly(101, 1746, 1799, 100, 102);
    assertThat(tokenizer.encode("embeddings", 4)).containsExactly(101, 7861, 8270, 102);
  }

  @Test
  void wordsStandInWhereTheNativeLibraryCannotLoad(@TempDir Path empty) throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Donnxruntime.native.path=" + empty,
                "-cp",
                System.getProperty("java.class.path"),
                OpenTwice.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);

    assertThat(java.waitFor()).as(output).isZero();
    assertThat(output.lines().filter(line -> line.endsWith("so 'words' stands in for 'text'")))
        .hasSize(2);
    assertThat(output.lines().filter("got words"::equals)).hasSize(2);
  }

  /** A second attempt fails in another way, as the class is then known to be broken. */
  static final class OpenTwice {
    public static void main(String[] arguments) {
      for (int attempt = 0; attempt < 2; attempt++) {
        System.out.println("got " + Embedders.open("text", System.out::println).name());
      }
    }
  }
}
