package io.medley.solvers.advertising;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Who influences whom, and how strongly. Immutable; memory is linear in the edges. */
public final class Network {
  /** The edges from user u are {@code starts[u]} up to {@code starts[u + 1]}, by rising target. */
  final int[] starts;

  final int[] targets;
  final double[] weights;

  /** An edge along which {@code from} influences {@code to}; a friendship is two of these. */
  public record Edge(int from, int to, double weight) {}

  /**
   * A network of the users {@code 0} to {@code users - 1}.
   *
   * @throws IllegalArgumentException naming an edge that is repeated, is a loop, has an unknown
   *     user, or has a weight that is negative or not finite
   */
  public Network(int users, List<Edge> edges) {
    if (users < 0) {
      throw new IllegalArgumentException("users must be 0 or more, not " + users);
    }
    List<Edge> sorted = new ArrayList<>(edges);
    sorted.sort(Comparator.comparingInt(Edge::from).thenComparingInt(Edge::to));
    starts = new int[users + 1];
    targets = new int[sorted.size()];
    weights = new double[sorted.size()];
    for (int i = 0; i < targets.length; i++) {
      Edge edge = sorted.get(i);
      require(
          Math.min(edge.from, edge.to) >= 0 && Math.max(edge.from, edge.to) < users,
          edge,
          "has an unknown user");
      require(edge.from != edge.to, edge, "is a loop");
      require(
          edge.weight >= 0 && Double.isFinite(edge.weight),
          edge,
          "needs a finite weight, 0 or more");
      require(starts[edge.from + 1] == 0 || targets[i - 1] != edge.to, edge, "is repeated");
      starts[edge.from + 1]++;
      targets[i] = edge.to;
      weights[i] = edge.weight;
    }
    for (int user = 0; user < users; user++) {
      starts[user + 1] += starts[user];
    }
  }

  /** The number of users. */
  public int users() {
    return starts.length - 1;
  }

  /** The number of directed edges. */
  public int edges() {
    return targets.length;
  }

  /** The users whom this one influences, in rising order. */
  public int[] neighbours(int user) {
    return Arrays.copyOfRange(targets, starts[user], starts[user + 1]);
  }

  /** The same network with every edge turned round. */
  Network reversed() {
    List<Edge> edges = new ArrayList<>();
    for (int user = 0; user < users(); user++) {
      for (int edge = starts[user]; edge < starts[user + 1]; edge++) {
        edges.add(new Edge(targets[edge], user, weights[edge]));
      }
    }
    return new Network(users(), edges);
  }

  private static void require(boolean holds, Edge edge, String fault) {
    if (!holds) {
      throw new IllegalArgumentException(
          "the edge from " + edge.from + " to " + edge.to + " " + fault);
    }
  }
}
