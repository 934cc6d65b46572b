package io.medley.solvers.personal.model;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The bytes of a {@link Scorer}, within those of a model. */
final class ScorerFormat {
  private ScorerFormat() {}

  /** Writes all but the weights, which have a place in an older section. */
  static void writeRest(Scorer scorer, DataOutputStream out) throws IOException {
    out.writeUTF(scorer.kind().name());
    out.writeLong(scorer.basis().upTo());
    out.writeLong(scorer.basis().hash());
    writeForest(scorer.forest(), out);
    Scorer.Trial trial = scorer.trial();
    out.writeBoolean(trial != null);
    if (trial != null) {
      out.writeInt(trial.cases());
      out.writeDouble(trial.ndcg());
      out.writeDouble(trial.latelyPopular());
      out.writeDouble(trial.mostPopular());
      writeNumbers(trial.importance(), out);
    }
  }

  static Scorer readRest(Map<String, Double> weights, DataInputStream in) throws IOException {
    Scorer.Kind kind = Scorer.Kind.valueOf(in.readUTF());
    Scorer.Basis basis = new Scorer.Basis(in.readLong(), in.readLong());
    Forest forest = readForest(in);
    Scorer.Trial trial =
        in.readBoolean()
            ? new Scorer.Trial(
                in.readInt(), in.readDouble(), in.readDouble(), in.readDouble(), readNumbers(in))
            : null;
    return new Scorer(kind, Map.copyOf(weights), forest, trial, basis);
  }

  static void writeWeights(Scorer scorer, DataOutputStream out) throws IOException {
    writeNumbers(new TreeMap<>(scorer.weights()), out);
  }

  /** By name, in the order in which they were written. */
  static Map<String, Double> readNumbers(DataInputStream in) throws IOException {
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      numbers.put(in.readUTF(), in.readDouble());
    }
    return numbers;
  }

  private static void writeNumbers(Map<String, Double> numbers, DataOutputStream out)
      throws IOException {
    out.writeInt(numbers.size());
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      out.writeUTF(number.getKey());
      out.writeDouble(number.getValue());
    }
  }

  private static void writeForest(Forest forest, DataOutputStream out) throws IOException {
    out.writeInt(forest.signals().size());
    for (String signal : forest.signals()) {
      out.writeUTF(signal);
    }
    out.writeInt(forest.trees().size());
    for (Forest.Tree tree : forest.trees()) {
      for (int node = 0; node < Forest.Tree.SPLITS; node++) {
        out.writeInt(tree.columns()[node]);
        out.writeFloat(tree.thresholds()[node]);
      }
      for (float leaf : tree.leaves()) {
        out.writeFloat(leaf);
      }
    }
  }

  private static Forest readForest(DataInputStream in) throws IOException {
    List<String> signals = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      signals.add(in.readUTF());
    }
    List<Forest.Tree> trees = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Forest.Tree tree = Forest.Tree.blank();
      for (int node = 0; node < Forest.Tree.SPLITS; node++) {
        tree.columns()[node] = in.readInt();
        tree.thresholds()[node] = in.readFloat();
      }
      for (int leaf = 0; leaf < tree.leaves().length; leaf++) {
        tree.leaves()[leaf] = in.readFloat();
      }
      trees.add(tree);
    }
    return new Forest(signals, trees);
  }
}
