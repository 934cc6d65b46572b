package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.personal.Request;
import io.medley.solvers.personal.Request.Candidate;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.solvers.personal.rank.Strategy.Source;
import io.medley.solvers.personal.retrieve.GivenScores;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.Retriever;
import io.medley.solvers.personal.retrieve.SearchRetriever;
import io.medley.solvers.rule.SharedOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a {@link Request} into a query, and the sources that answer it. */
@Internal
public final class RequestPlan {
  private static final int IDS_NAMED = 20;
  private static final String CANDIDATES = "candidates";

  private final Request request;
  private final Options options;
  private final @Nullable Duration halfLife;
  private final Retrieval usual;
  private final ItemIndex items;
  private final @Nullable SearchRetriever search;

  /**
   * Plans one request.
   *
   * @param halfLife the options', or else the catalogue's, or null
   * @param search what finds the request's keywords, if it has any
   */
  public RequestPlan(
      Request request,
      Options options,
      @Nullable Duration halfLife,
      Retrieval usual,
      @Nullable SearchRetriever search) {
    this.search = search;
    this.halfLife = halfLife;
    this.options = options;
    this.request = request;
    this.usual = usual;
    items = usual.items();
  }

  /**
   * Retrieves and ranks the request's candidates.
   *
   * @param ruledOut the items that the filters keep out
   */
  public Ranking rank(Profile user, BitSet ruledOut, int length) {
    RankBy by = options.rankBy();
    boolean hasSubject = request.isSearch() || !request.liked.isEmpty();
    List<String> lastLiked = by.relatesItems() && !hasSubject ? lastLiked(user) : List.of();
    if (!lastLiked.isEmpty()) {
      return new RequestPlan(request.like(lastLiked), options, halfLife, usual, search)
          .rank(user, ruledOut, length);
    }
    SharedWork page = request.sharedWork();
    Query ofUser = page.queryAbout(user, items, ruledOut, options.similarity());
    // Whoever searches for an item, or has it among their own results, may well have met it.
    boolean showsMet = request.isSearch() || request.candidates != null;
    Query open = narrowed(ofUser, showsMet ? IntStream.empty() : ofUser.blocked());
    if (by == RankBy.HISTORY || (by.relatesItems() && !hasSubject)) {
      open = open.within(own(ofUser));
    }
    Ordering ordering = ordering(ofUser, hasSubject);
    List<Candidate> given = request.candidates;
    Retriever callers = given == null ? null : new GivenScores(callersScores(given));
    boolean callersRank =
        given != null
            && by == RankBy.AUTO
            && (hasScores(given)
                || (!hasSubject && user.items().isEmpty() && items.rates().isEmpty()));

    if (callers != null && callersRank) {
      return ranking(Strategy.of(CANDIDATES, unused -> callers), open, length);
    } else if (ordering != null && !hasSubject) {
      return ranking(
          new Strategy(by.toString(), List.of(ordering.source()), ordering), open, length);
    } else if (!hasSubject) {
      return callers == null
          ? new Ranking(usual, open, options, length, page)
          : new Ranking(usual.ledBy(CANDIDATES, callers), open, options, length);
    }
    Ranker ranker = ordering == null ? new SubjectRanker() : ordering;
    Retrieval bySubject = Retrieval.of(new Strategy("subject", sources(ofUser), ranker), items);
    Query ofSubject =
        Query.about(
                withLiked(new Profile(List.of(), user.now())),
                items,
                ruledOut,
                options.similarity())
            .without(open.excluded());
    return new Ranking(
        callers == null ? bySubject.ofLinkedItems() : bySubject.ledBy(CANDIDATES, callers),
        ofSubject,
        options,
        length);
  }

  /** The same for a request that gives nothing to rank by. */
  public Ranking rankShared(Profile nobody, BitSet ruledOut, int length) {
    if (options.rankByWithoutTaste() != RankBy.AUTO) {
      return rank(nobody, ruledOut, length);
    }
    Query query = Query.about(nobody, items, ruledOut, options.similarity());
    return ranking(Strategy.SHARED, narrowed(query, IntStream.empty()), length);
  }

  private Ranking ranking(Strategy strategy, Query query, int length) {
    return new Ranking(Retrieval.of(strategy, items), query, options, length);
  }

  /** The one key that {@code rankBy} puts in the ranker's place; null if there is none. */
  private @Nullable Ordering ordering(Query user, boolean hasSubject) {
    if (options.rankBy() == RankBy.HISTORY) {
      return Ordering.ofHistory(user, halfLife);
    }
    RankBy by = (user.isCold() && !hasSubject) ? options.rankByWithoutTaste() : options.rankBy();
    SharedOrder order = SharedOrder.of(by, options.halfLife(), items.numbers().overview());
    return order == null ? null : Ordering.of(order, user);
  }

  /** The items that the user liked last, oldest first. */
  private static List<String> lastLiked(Profile user) {
    List<String> ids =
        user.items().stream()
            .filter(met -> met.weight() > 0)
            .limit(Link.MOST_SUBJECTS)
            .map(Met::id)
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.reverse(ids);
    return ids;
  }

  /** The pins, and the items that the user has liked. */
  private IntStream own(Query user) {
    int[] met = user.met();
    return IntStream.concat(
        items.numbers(options.pins()),
        IntStream.range(0, met.length)
            .filter(place -> met[place] >= 0 && user.profile().items().get(place).weight() > 0)
            .map(place -> met[place]));
  }

  /** A query is the subject, and the items of {@code like} then count only as the user's taste. */
  private List<Source> sources(Query user) {
    List<Source> sources = new ArrayList<>(ofTheSubject());
    Profile taste = request.isSearch() ? withLiked(user.profile()) : user.profile();
    if (!taste.items().isEmpty()) {
      sources.add(
          SubjectSources.taste(
              usual, Query.about(taste, items, user.ruledOut(), user.similarity())));
    }
    return sources;
  }

  private List<Source> ofTheSubject() {
    if (search != null) {
      return SubjectSources.search(items, search);
    }
    return request.direction == null
        ? SubjectSources.like(items, options.rankBy())
        : SubjectSources.query(items, request.direction, items.numbers(request.shown).toArray());
  }

  private static boolean hasScores(List<Candidate> candidates) {
    return candidates.stream().anyMatch(one -> one.score() != null);
  }

  /** The profile, with the items of {@code like} as its newest likes. */
  private Profile withLiked(Profile user) {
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

  /**
   * The query without these items and what the request leaves out: its subject, earlier pages and
   * other rows with their groups, and all but its own candidates.
   */
  private Query narrowed(Query query, IntStream blocked) {
    IntStream passedOver =
        Stream.of(request.liked, request.shown, request.taken())
            .flatMapToInt(ids -> items.numbers(items.numbers().withSiblings(ids)));
    Query open = query.without(IntStream.concat(blocked, passedOver));
    return request.candidates == null
        ? open
        : open.within(items.numbers(request.candidates.stream().map(Candidate::id).toList()));
  }

  /** Names the ids that the catalogue lacks. */
  public List<String> warnings() {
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
