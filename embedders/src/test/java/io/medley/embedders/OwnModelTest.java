package io.medley.embedders;

import static io.medley.embedders.TinyModel.ANY_LENGTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnModelTest {
  private static final List<String> VOCABULARY =
      List.of("[PAD]", "[UNK]", "[CLS]", "[SEP]", "cat", "##s", "dog");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"7, -1", "6, -1", "7, 12"})
  void aTextsVectorIsTheMeanOfItsTokensWithoutThePadding(int idType, int length)
      throws IOException {
    Files.write(folder.resolve("vocab.txt"), VOCABULARY);
    try (Embedder embedder = open(TinyModel.oneHotText(model(), 7, idType, length))) {
      assertThat(embedder.medium()).isEqualTo(Embedder.Medium.TEXT);
      assertThat(embedder.dimension()).isEqualTo(7);
      assertThat(embedder.embed(Content.of("Cats")))
          .containsExactly(new float[] {0, 0, .5f, .5f, .5f, .5f, 0}, within(1e-6f));
      assertThat(embedder.embed(Content.of("dog ".repeat(999)))[6]).isGreaterThan(0.98f);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void theNameChangesWithTheVocabulary() throws IOException {
    Path file = TinyModel.oneHotText(model(), 8, TinyModel.INT64, ANY_LENGTH);
    Path vocabulary = Files.write(folder.resolve("vocab.txt"), VOCABULARY);
    String first = nameOf(file);
    assertThat(first).matches("tiny.onnx@[0-9a-f]{12}").isEqualTo(nameOf(file));

    Files.writeString(vocabulary, Files.readString(vocabulary) + "fox\n");
    assertThat(nameOf(file)).isNotEqualTo(first);
  }

  @Test
  void theNameChangesWithWeightsInAnotherFile() {
    assertThat(nameOf(resource("onnx-external-weights/after/model.onnx")))
        .isNotEqualTo(nameOf(resource("onnx-external-weights/before/model.onnx")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{'pooling_mode_cls_token': true, 'pooling_mode_mean_tokens': false} | 0 0 1 0 0 0 0",
        "{'pooling_mode_lasttoken': true} | 0 0 0 1 0 0 0",
        "{'pooling_mode': 'max'} | 0 0 .5 .5 .5 0 .5"
      })
  void tokensArePooledAsTheModelWasTrained(String config, String expected) throws IOException {
    Files.write(folder.resolve("vocab.txt"), VOCABULARY);
    Path file = TinyModel.oneHotText(model(), 7, TinyModel.INT64, 12);
    String averaging = nameOf(file);
    Files.writeString(
        Files.createDirectory(folder.resolve("1_Pooling")).resolve("config.json"),
        config.replace('\'', '"'));

    try (Embedder embedder = open(file)) {
      assertThat(embedder.name()).isNotEqualTo(averaging);
      assertThat(embedder.embed(Content.of("cat cat dog")))
          .containsExactly(
              Arrays.stream(expected.split(" ")).map(Float::valueOf).toArray(Float[]::new));
    }
  }

  @Test
  void aTokenizersStepsAreAppliedOrRefusedByName() throws IOException {
    Path file = TinyModel.oneHotText(model(), 7, TinyModel.INT64, ANY_LENGTH);
    String steps = Files.readString(resource("tokenizer-sequence/tokenizer.json"));

    Files.writeString(folder.resolve("tokenizer.json"), steps);
    try (Embedder embedder = open(file)) {
      assertThat(embedder.embed(Content.of("Álien COMEDY")))
          .containsExactly(new float[] {0, 0, .5f, .5f, 0, .5f, .5f}, within(1e-6f));
    }
    Files.writeString(folder.resolve("tokenizer.json"), steps.replace("NFD", "Precompiled"));
    assertRefused(file, "the normaliser Precompiled");
  }

  @Test
  void aModelThatCropsSeesOnlyTheMiddle() throws IOException {
    try (Embedder embedder = open(resource("centre-crop/model.onnx"))) {
      Picture wide = Picture.decode(Files.readAllBytes(resource("centre-crop/wide.png")));

      assertThat(embedder.embed(Content.of(wide)))
          .containsExactly(new float[] {0, 0, 1}, within(0.01f));
    }
  }

  @Test
  void aModelThatIsTooNewIsRefusedInOneLine() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open(resource("onnx-ir-version/ir11/model.onnx")))
        .withMessageEndingWith(
            "cannot read it: Unsupported model IR version: 11, max supported IR version: 10; export it with ir_version 10 and opset 21, or lower ones");
  }

  @Test
  void aModelWithAnotherVocabularyThanBertsMustBringIt() throws IOException {
    assertRefused(
        TinyModel.oneHotText(model(), 1_100, TinyModel.INT64, ANY_LENGTH),
        "its vocabulary is not BERT's");
  }

  @Test
  void aTokenizerOfAnotherKindIsRefused() throws IOException {
    Files.writeString(folder.resolve("tokenizer.json"), "{\"model\": {\"type\": \"Unigram\"}}");
    Path file = TinyModel.oneHotText(model(), 7, TinyModel.INT32, ANY_LENGTH);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> open(file))
        .withMessageContainingAll("tiny.onnx", "Unigram", "only WordPiece");
  }

  @Test
  void anImageModelGetsItsPixelsInTheOrderAndOnTheScaleThatItAsksFor() throws IOException {
    Files.writeString(folder.resolve("preprocessor_config.json"), "{\"do_normalize\": false}");
    float half = (float) Math.sqrt(0.5);

    assertThat(redBesideBlue("Flatten", 1, 3, 1, 2))
        .containsExactly(new float[] {half, 0, 0, 0, 0, half}, within(1e-6f));
    assertThat(redBesideBlue("Flatten", 1, 2, 2, 3))
        .containsExactly(new float[] {.5f, 0, 0, 0, 0, .5f, .5f, 0, 0, 0, 0, .5f}, within(1e-6f));
    assertThat(redBesideBlue("Relu", ANY_LENGTH, 3, ANY_LENGTH, ANY_LENGTH))
        .containsExactly(new float[] {half, 0, half}, within(1e-3f));
  }

  @Test
  void withoutAConfigurationPixelsAreScaledAsForImageNet() throws IOException {
    float[] vector = redBesideBlue("Flatten", 1, 3, 1, 2);

    assertThat(vector[0] / vector[1]).isCloseTo((1 - 0.485f) / -0.485f, within(1e-5f));
  }

  @Test
  void whatIsNoUsableModelIsRefusedWithTheReason() throws IOException {
    assertRefused(model(), "no such file");
    assertRefused(
        Files.writeString(model(), "not a model"), "cannot read it: Protobuf parsing failed");
    assertRefused(TinyModel.ofOperator(model(), "Relu", 1, 5), "it takes in (FLOAT [1, 5])");
    assertRefused(TinyModel.ofOperator(model(), "Log", 1, 3, 2, 2), "gave NaN");
    assertRefused(Path.of("bert"), "use words, text, look, pixels or a FILE.onnx");
  }

  @Test
  void aClosedModelRefusesWork() throws IOException {
    Files.write(folder.resolve("vocab.txt"), VOCABULARY);
    Embedder embedder = open(TinyModel.oneHotText(model(), 7, TinyModel.INT64, ANY_LENGTH));
    embedder.close();

    assertThatIllegalStateException().isThrownBy(() -> embedder.embed(Content.of("cat")));
  }

  private float[] redBesideBlue(String operator, int... shape) throws IOException {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, 0xFF0000);
    image.setRGB(1, 0, 0x0000FF);
    try (Embedder embedder = open(TinyModel.ofOperator(model(), operator, shape))) {
      assertThat(embedder.medium()).isEqualTo(Embedder.Medium.PICTURE);
      return embedder.embed(Content.of(Picture.of(image)));
    }
  }

  private void assertRefused(Path file, String reason) {
    assertThatIllegalArgumentException().isThrownBy(() -> open(file)).withMessageContaining(reason);
  }

  private String nameOf(Path file) {
    try (Embedder embedder = open(file)) {
      return embedder.name();
    }
  }

  private static Path resource(String name) {
    return Path.of(URI.create(OwnModelTest.class.getResource(name).toString()));
  }

  private Path model() {
    return folder.resolve("tiny.onnx");
  }

  private Embedder open(Path file) {
    return Embedders.open(file.toString(), warnings::add);
  }
}
