package io.medley.solvers.personal;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.Profile.Met;
import io.medley.solvers.personal.Request.Candidate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns a {@link Request} into a query, and the sources that answer it. */
final class RequestPlan {
  private static final int IDS_NAMED = 20;

  private final Request request;
  private final Retrieval usual;
  private final ItemIndex items;

  RequestPlan(Request request, Retrieval usual) {
    this.request = request;
    this.usual = usual;
    items = usual.items();
  }

  /** The user's profile, with the items of {@code like} as the newest likes. */
  Profile profile(Profile user) {
    if (request.liked.isEmpty()) {
      return user;
    }
    Set<String> liked = new HashSet<>();
    List<Met> newestFirst = new ArrayList<>();
    for (int place = request.liked.size() - 1; place >= 0; place--) {
      String id = request.liked.get(place);
      if (liked.add(id)) {
        newestFirst.add(new Met(id, 1, newestFirst.size(), Weigher.NEVER));
      }
    }
    for (Met met : user.items()) {
      if (!liked.contains(met.id())) {
        newestFirst.add(new Met(met.id(), met.weight(), met.age() + liked.size(), met.returnsAt()));
      }
    }
    return new Profile(newestFirst, user.now());
  }

  /** The items that the options rule out, and those that the request does. */
  BitSet ruledOut(BitSet byOptions) {
    BitSet out = (BitSet) byOptions.clone();
    if (request.candidates != null) {
      BitSet others = new BitSet();
      others.set(0, items.size());
      callersScores(request.candidates).keySet().forEach(others::clear);
      out.or(others);
    }
    request.shown.stream().mapToInt(items::find).filter(item -> item >= 0).forEach(out::set);
    return out;
  }

  /** The sources, and the ranker. */
  Retrieval retrieval(Profile profile) {
    Retrieval ranked = profile.items().isEmpty() ? usual.withoutSources() : usual;
    float[] direction = request.direction;
    if (direction != null) {
      if (!items.hasContent() || direction.length != items.vectors().dimension()) {
        throw InvalidValueException.outOfRange(
            "query", "query has " + direction.length + " features, which the items do not have");
      }
      ranked = ranked.ledBy("query", new QueryRetriever(items.content(), direction));
    }
    List<Candidate> candidates = request.candidates;
    if (candidates == null) {
      return ranked;
    }
    Retriever callers = new GivenScores(callersScores(candidates));
    boolean scored = candidates.stream().anyMatch(one -> one.score() != null);
    return scored || ranked.retrievers().isEmpty()
        ? Retrieval.of(Strategy.of("candidates", unused -> callers), items)
        : ranked.ledBy("candidates", callers);
  }

  /** Names the ids that the catalogue lacks. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    warnOfUnknown("like", request.liked, warnings);
    if (request.candidates != null) {
      warnOfUnknown(
          "candidates", request.candidates.stream().map(Candidate::id).toList(), warnings);
    }
    return warnings;
  }

  /** By item. Without any score, the first is the best; beside scores, none is the lowest. */
  private Map<Integer, Double> callersScores(List<Candidate> candidates) {
    double lowest = Double.POSITIVE_INFINITY;
    for (Candidate candidate : candidates) {
      lowest = candidate.score() == null ? lowest : Math.min(lowest, candidate.score());
    }
    Map<Integer, Double> scores = new HashMap<>();
    for (int place = 0; place < candidates.size(); place++) {
      int item = items.find(candidates.get(place).id());
      Double given = candidates.get(place).score();
      double otherwise = Double.isFinite(lowest) ? lowest : candidates.size() - place;
      if (item >= 0) {
        scores.put(item, given == null ? otherwise : given);
      }
    }
    return scores;
  }

  private void warnOfUnknown(String field, List<String> ids, List<String> warnings) {
    List<String> unknown = ids.stream().filter(id -> items.find(id) < 0).distinct().toList();
    if (!unknown.isEmpty()) {
      String named =
          unknown.stream()
              .limit(IDS_NAMED)
              .map(id -> "'" + id + "'")
              .collect(Collectors.joining(", "));
      String rest =
          unknown.size() > IDS_NAMED ? " and " + (unknown.size() - IDS_NAMED) + " more" : "";
      warnings.add(field + " " + named + rest + ": not in the catalogue");
    }
  }
}
