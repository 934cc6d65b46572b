package io.medley.solvers.personal.shown;

import io.medley.solvers.Internal;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.ListChange;
import io.medley.solvers.personal.Reaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One user's latest lists and reactions. Which reaction is credited to which list depends on these
 * alone, and not on the order in which they came. Each addition reports what it changes.
 */
@Internal
public final class UserTimeline {
  /** A list is forgotten once the user has one that is this much newer. */
  public static final Duration KEPT = Duration.ofDays(30);

  static final int MOST_LISTS = 200;
  private static final int MOST_RESPONSES = 1_000;
  private static final int MOST_SEEN = 500;

  /** A reaction that names no selection is credited to a list of at most this long before. */
  private static final long WINDOW_MILLIS = Duration.ofDays(1).toMillis();

  /** A list without a time of its own may be sent this long after a click on it. */
  private static final long SENDING_MILLIS = 10_000;

  /** Hears of all that changes. */
  public interface Listener {
    void counted(ListChange change);

    default void kept(ShownList list, boolean present) {}

    default void kept(Response response, boolean present) {}
  }

  /** What some reactions have made of one list. */
  private record Credit(ShownList list, Set<String> clicked, Map<String, Long> amounts) {
    Credit(ShownList list) {
      this(list, new HashSet<>(), new HashMap<>());
    }
  }

  private final NavigableMap<String, ShownList> lists = new TreeMap<>();
  private final Map<String, List<Response>> responsesByItem = new HashMap<>();
  private int responses;
  private int shownItems;

  /** Takes back in what a listener has kept. */
  public void restore(ShownList list) {
    lists.put(list.key(), list);
    shownItems += list.items().size();
  }

  /** As {@link #restore(ShownList)}. */
  public void restore(Response response) {
    responsesByItem
        .computeIfAbsent(response.reaction().item(), unused -> new ArrayList<>())
        .add(response);
    responses++;
  }

  /** How many ids it holds. */
  public int size() {
    return shownItems + responses;
  }

  /**
   * Takes in a list, and returns whether it is news.
   *
   * @param history for a first list, which the reactions to it may have come before
   */
  public boolean add(ShownList list, Supplier<List<Response>> history, Listener listener) {
    if ((list.dated() && isTooOld(list)) || lists.values().stream().anyMatch(list::repeats)) {
      return false;
    }
    if (lists.isEmpty()) {
      history.get().stream()
          .filter(one -> one.reaction().time() >= list.time() - WINDOW_MILLIS)
          .forEach(one -> add(one, listener));
    }
    listener.kept(list, true);
    change(list.items(), list, 1, () -> restore(list), false, listener);
    while (lists.size() > MOST_LISTS || oldest().time() < newest().time() - KEPT.toMillis()) {
      forget(oldest(), listener);
    }
    return true;
  }

  /** Takes in a reaction. */
  public void add(Response response, Listener listener) {
    String item = response.reaction().item();
    String key = response.key();
    if (responsesTo(item).stream().anyMatch(old -> old.key().equals(key))) {
      return;
    } else if (responses >= MOST_RESPONSES) {
      Response oldest =
          allResponses().min(Comparator.comparingLong(one -> one.reaction().time())).orElseThrow();
      if (response.reaction().time() < oldest.reaction().time()) {
        return;
      }
      forget(oldest, listener);
    }
    listener.kept(response, true);
    change(List.of(item), null, 0, () -> restore(response), false, listener);
  }

  /** Forgets everything. */
  public void clear(Listener listener) {
    allResponses().forEach(response -> listener.kept(response, false));
    while (!lists.isEmpty()) {
      forget(oldest(), listener);
    }
    responsesByItem.clear();
    responses = 0;
  }

  /** The lists, oldest first. */
  public List<ShownList> lists() {
    return List.copyOf(lists.values());
  }

  /** The reactions, oldest first. */
  public List<Response> responses() {
    return allResponses()
        .sorted(
            Comparator.<Response>comparingLong(one -> one.reaction().time())
                .thenComparing(Response::key))
        .toList();
  }

  /** What the user with this name has been shown. */
  public Exposure exposure(String user) {
    Map<String, Credit> credits = credits(responsesByItem.keySet());
    Map<String, Exposure.Seen> seen = new LinkedHashMap<>();
    lists.forEach(
        (key, list) -> {
          Credit credit = credits.get(key);
          for (String item : list.items()) {
            Exposure.Seen old =
                Objects.requireNonNullElse(
                    seen.remove(item), new Exposure.Seen(item, false, 0, list.time()));
            seen.put(
                item, old.then(credit != null && credit.clicked().contains(item), list.time()));
          }
        });
    List<Exposure.Seen> newestFirst = new ArrayList<>(seen.values());
    Collections.reverse(newestFirst);
    long seed = (long) user.hashCode() << Integer.SIZE | lists.size();
    return new Exposure(
        seed, List.copyOf(newestFirst.subList(0, Math.min(MOST_SEEN, seen.size()))));
  }

  /** Such a list may have been counted and forgotten already. */
  private boolean isTooOld(ShownList list) {
    return !lists.isEmpty()
        && (list.time() < newest().time() - KEPT.toMillis()
            || (lists.size() == MOST_LISTS && list.time() < oldest().time()));
  }

  private void forget(ShownList list, Listener listener) {
    listener.kept(list, false);
    shownItems -= list.items().size();
    change(list.items(), list, -1, () -> lists.remove(list.key()), true, listener);
  }

  private void forget(Response response, Listener listener) {
    String item = response.reaction().item();
    listener.kept(response, false);
    responses--;
    change(List.of(item), null, 0, () -> responsesTo(item).remove(response), true, listener);
    responsesByItem.remove(item, List.of());
  }

  /**
   * Makes a change that bears on these items, and that adds or removes the list if there is one.
   */
  private void change(
      List<String> items,
      @Nullable ShownList list,
      int added,
      Runnable change,
      boolean forgotten,
      Listener listener) {
    Map<String, Credit> before = credits(items);
    change.run();
    Map<String, Credit> after = credits(items);
    Map<String, ShownList> touched = new TreeMap<>();
    Stream.of(before, after)
        .forEach(credits -> credits.forEach((key, credit) -> touched.put(key, credit.list())));
    if (list != null) {
      touched.put(list.key(), list);
    }
    touched.forEach(
        (key, one) -> {
          Credit was = before.getOrDefault(key, new Credit(one));
          Credit is = after.getOrDefault(key, new Credit(one));
          int count = one.equals(list) ? added : 0;
          if (count != 0 || !was.equals(is)) {
            listener.counted(difference(was, is, count, forgotten));
          }
        });
  }

  private static ListChange difference(Credit was, Credit is, int lists, boolean forgotten) {
    ShownList list = is.list();
    List<Integer> clicks =
        list.items().stream()
            .map(
                item ->
                    (is.clicked().contains(item) ? 1 : 0) - (was.clicked().contains(item) ? 1 : 0))
            .toList();
    Map<String, Long> amounts = new TreeMap<>(is.amounts());
    was.amounts().forEach((event, amount) -> amounts.merge(event, -amount, Long::sum));
    return new ListChange(
        list.time(),
        list.feed(),
        list.selection(),
        list.items(),
        lists,
        clicks,
        amounts,
        forgotten);
  }

  /** By the key of each list, what the reactions to these items have made of it. */
  private Map<String, Credit> credits(Collection<String> items) {
    Map<String, Credit> credits = new HashMap<>();
    for (String item : items) {
      List<Response> all = responsesTo(item);
      List<Reaction> retractions =
          all.stream().map(Response::reaction).filter(Reaction::retracts).toList();
      for (Response response : all) {
        Reaction reaction = response.reaction();
        boolean stands =
            !reaction.retracts() && retractions.stream().noneMatch(one -> one.takesBack(reaction));
        ShownList list = stands ? listThatLedTo(response) : null;
        if (list != null) {
          Credit credit = credits.computeIfAbsent(list.key(), unused -> new Credit(list));
          credit.amounts().merge(reaction.name(), response.amount(), Long::sum);
          if (response.click()) {
            credit.clicked().add(item);
          }
        }
      }
    }
    return credits;
  }

  /** The last list before the reaction that could have led to it, or else the first after it. */
  private @Nullable ShownList listThatLedTo(Response response) {
    ShownList found = null;
    for (ShownList list : lists.values()) {
      long lead = response.reaction().time() - list.time();
      boolean named = response.selection() != null && list.selection() != null;
      boolean fits =
          named
              ? Objects.equals(response.selection(), list.selection())
              : lead <= WINDOW_MILLIS && lead >= (list.dated() ? 0 : -SENDING_MILLIS);
      if (fits && list.items().contains(response.reaction().item())) {
        // A list that the reaction names beats any that it only follows.
        boolean foundIsNamed =
            found != null && found.selection() != null && response.selection() != null;
        found = found == null || (named == foundIsNamed ? lead >= 0 : named) ? list : found;
      }
    }
    return found;
  }

  private List<Response> responsesTo(String item) {
    return responsesByItem.getOrDefault(item, List.of());
  }

  private Stream<Response> allResponses() {
    return responsesByItem.values().stream().flatMap(List::stream);
  }

  private ShownList oldest() {
    return lists.firstEntry().getValue();
  }

  private ShownList newest() {
    return lists.lastEntry().getValue();
  }
}
