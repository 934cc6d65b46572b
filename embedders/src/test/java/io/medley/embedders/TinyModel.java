package io.medley.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes ONNX files of one operator. The numbers are those of the fields in onnx.proto. */
final class TinyModel {
  static final int FLOAT = 1;
  static final int INT32 = 6;
  static final int INT64 = 7;
  static final int ANY_LENGTH = -1;

  private TinyModel() {}

  /** Looks each token up in a table, which has a 1 in the column of its id. */
  static Path oneHotText(Path file, int vocabulary, int idType, int length) throws IOException {
    ByteBuffer table = ByteBuffer.allocate(4 * vocabulary * vocabulary);
    for (int id = 0; id < vocabulary; id++) {
      table.order(ByteOrder.LITTLE_ENDIAN).putFloat(4 * (id * vocabulary + id), 1);
    }
    Message tensor =
        new Message().add(1, vocabulary).add(1, vocabulary).add(2, FLOAT).add(8, "table");
    return write(
        file,
        new Message()
            .add(
                1, new Message().add(1, "table").add(1, "input_ids").add(2, "out").add(4, "Gather"))
            .add(5, tensor.add(9, table.array()))
            .add(11, input("input_ids", idType, ANY_LENGTH, length))
            .add(11, input("attention_mask", idType, ANY_LENGTH, length)));
  }

  /** Applies an operator, such as Flatten, to one input of floats. */
  static Path ofOperator(Path file, String operator, int... shape) throws IOException {
    return write(
        file,
        new Message()
            .add(1, new Message().add(1, "in").add(2, "out").add(4, operator))
            .add(11, input("in", FLOAT, shape)));
  }

  private static Path write(Path file, Message graph) throws IOException {
    Message floats = new Message().add(1, new Message().add(1, FLOAT));
    graph.add(2, "tiny").add(12, new Message().add(1, "out").add(2, floats));
    Message model = new Message().add(1, 8).add(7, graph).add(8, new Message().add(2, 13));
    return Files.write(file, model.bytes.toByteArray());
  }

  private static Message input(String name, int type, int... shape) {
    Message axes = new Message();
    for (int length : shape) {
      axes.add(1, length == ANY_LENGTH ? new Message() : new Message().add(1, length));
    }
    return new Message()
        .add(1, name)
        .add(2, new Message().add(1, new Message().add(1, type).add(2, axes)));
  }

  /** A Protocol Buffers message. */
  private static final class Message {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Message add(int field, int number) {
      return varint(field << 3).varint(number);
    }

    Message add(int field, String text) {
      return add(field, text.getBytes(UTF_8));
    }

    Message add(int field, Message nested) {
      return add(field, nested.bytes.toByteArray());
    }

    Message add(int field, byte[] content) {
      varint(field << 3 | 2).varint(content.length).bytes.writeBytes(content);
      return this;
    }

    private Message varint(int number) {
      bytes.write(number < 128 ? number : number & 127 | 128);
      return number < 128 ? this : varint(number >>> 7);
    }
  }
}
