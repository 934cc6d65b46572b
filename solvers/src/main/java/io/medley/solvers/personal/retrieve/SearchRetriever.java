package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.retrieve.KeywordSearch.Hit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The items that match a search text by its words or by its meaning. An item's score adds up its
 * share of the best match of each kind. It is for one request, and remembers what it has found.
 */
@Internal
public final class SearchRetriever implements Retriever {
  // What each kind of match adds to the logarithm of an item's relevance, at most.
  private static final double FOR_WORDS = 8;
  private static final double FOR_MEANING = 8;

  /** So that an item which has the words comes before one that only means as much. */
  private static final double FOR_ANY_WORDS = 2;

  /** What is left of both for words that are a guess, so that meaning comes first. */
  private static final double SHARE_OF_A_GUESS = 0.3;

  private static final double FOR_EACH_LEAD = 1;

  /** The most of what an item lacks of the highest score that its lead makes up for. */
  private static final double MOST_MADE_UP = 0.9;

  /**
   * Where better matches could fill the set, one needs this share of the weakest of their scores.
   * So a limit on backpacks does not bring in a keyboard that "fits in a backpack".
   */
  private static final double LEAST_SHARE_OF_ENOUGH = 0.65;

  private final KeywordSearch words;
  private final float @Nullable [] vector;
  private final int length;
  private final Map<Integer, Hit> hits = new HashMap<>();
  private final BitSet matches = new BitSet();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Meaning meaning;
  private boolean started;
  private boolean foundAllByWords;
  private boolean foundAll;
  private double bestScore = Double.MIN_NORMAL;
  private double leastScore;

  /**
   * Retrieves all keyword matches of a small catalogue, and of a large one so many.
   *
   * @param vector the text's, from the items' embedder; null or blank to go by words alone
   */
  public SearchRetriever(KeywordSearch words, float @Nullable [] vector, int length) {
    this.words = words;
    this.vector = vector;
    this.length = length;
    warnings.addAll(words.warnings());
  }

  @Override
  public Evidence retrieve(Query query) {
    int most = query.items().isLarge() ? length : query.items().size() + 1;
    // Each later query is narrower than the first.
    List<Hit> byWords =
        foundAllByWords
            ? hits.values().stream().filter(hit -> query.allows(hit.item())).toList()
            : words.best(query.excluded(), most);
    if (!started) {
      meaning = meaningIn(query);
    }
    int[] byMeaning = meaning == null ? new int[0] : meaning.matches(query, length);
    if (!started) {
      started = true;
      foundAllByWords = byWords.size() < most;
      foundAll = foundAllByWords && byMeaning.length < length;
      byWords.forEach(hit -> bestScore = Math.max(bestScore, hit.score()));
    }
    BitSet found = Elements.setOf(byMeaning);
    for (Hit hit : byWords) {
      hits.putIfAbsent(hit.item(), hit);
      found.set(hit.item());
    }
    int[] strong = found.stream().filter(this::isStrong).toArray();
    Arrays.stream(strong).forEach(matches::set);
    return new Found(strong);
  }

  /**
   * Leaves to later pages the matches that are far weaker than enough others, and returns those
   * that have been retrieved. Enough is one more than the set holds, so that a next page is known
   * of.
   */
  public int[] putOffTheWeak(ItemIndex items, int size) {
    Top all = items.top(matches.cardinality(), Double.NEGATIVE_INFINITY);
    matches.stream().forEach(item -> all.offer(item, fused(item)));
    int[] best = items.firstOfEachGroup(all.drain());
    leastScore = best.length > size ? LEAST_SHARE_OF_ENOUGH * fused(best[size]) : 0;
    int[] weak = matches.stream().filter(item -> !isStrong(item)).toArray();
    Arrays.stream(weak).forEach(matches::clear);
    return weak;
  }

  /** The matches that have been retrieved. */
  public int[] matches() {
    return Elements.of(matches);
  }

  /** Whether those are all that the request allows. */
  public boolean foundAll() {
    return foundAll;
  }

  /** See {@link Hit#lead}. */
  public double lead(int item) {
    Hit hit = hits.get(item);
    return hit == null ? 0 : hit.lead();
  }

  /** The fields in which the item has the words, and {@code meaning} if it matches by that. */
  public List<String> whatMatched(int item) {
    List<String> matched = new ArrayList<>();
    if (hits.containsKey(item)) {
      matched.addAll(words.fieldsMatched(item));
    }
    if (meaning != null && meaning.matches(item)) {
      matched.add("meaning");
    }
    return matched;
  }

  public List<String> warnings() {
    return warnings;
  }

  private boolean isStrong(int item) {
    return leastScore == 0 || lead(item) >= KeywordSearch.LEADS || fused(item) >= leastScore;
  }

  private double fused(int item) {
    Hit hit = hits.get(item);
    double forWords =
        hit == null ? 0 : FOR_ANY_WORDS + FOR_WORDS * Math.min(1, hit.score() / bestScore);
    return meaning == null
        ? forWords
        : FOR_MEANING * meaning.share(item) + (words.isAGuess() ? SHARE_OF_A_GUESS : 1) * forWords;
  }

  private @Nullable Meaning meaningIn(Query query) {
    ItemIndex items = query.items();
    if (vector == null || Vectors.length(vector) == 0 || items.count() == 0) {
      return null;
    } else if (vector.length != items.ownDimension()) {
      warnings.add(
          "the query's vector has %s features and the items have %s, so only its words were sought"
              .formatted(vector.length, items.ownDimension()));
      return null;
    }
    return new Meaning(query, vector);
  }

  private final class Found implements Evidence {
    private final int[] items;

    Found(int[] items) {
      this.items = items;
    }

    /** It gives all that it has, since many match equally, and the other sources order those. */
    @Override
    public int[] best(int count) {
      return items;
    }

    @Override
    public double score(int item) {
      double score = fused(item);
      double highest = FOR_ANY_WORDS + FOR_WORDS + (meaning == null ? 0 : FOR_MEANING);
      double madeUp = MOST_MADE_UP * Math.min(1, lead(item) / KeywordSearch.LEADS);
      return score + madeUp * (highest - score) + FOR_EACH_LEAD * lead(item);
    }

    @Override
    public boolean links(int item) {
      return matches.get(item);
    }

    @Override
    public boolean decides(int item) {
      return matches.get(item);
    }

    @Override
    public @Nullable List<String> because(int item) {
      return matches.get(item) ? List.of() : null;
    }
  }
}
