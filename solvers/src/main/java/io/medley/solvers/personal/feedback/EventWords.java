package io.medley.solvers.personal.feedback;

import static io.medley.solvers.personal.feedback.EventFamily.CART;
import static io.medley.solvers.personal.feedback.EventFamily.DISLIKE;
import static io.medley.solvers.personal.feedback.EventFamily.FAVOURITE;
import static io.medley.solvers.personal.feedback.EventFamily.FINISH;
import static io.medley.solvers.personal.feedback.EventFamily.FOLLOW;
import static io.medley.solvers.personal.feedback.EventFamily.IMPRESSION;
import static io.medley.solvers.personal.feedback.EventFamily.LIKE;
import static io.medley.solvers.personal.feedback.EventFamily.OTHER;
import static io.medley.solvers.personal.feedback.EventFamily.PURCHASE;
import static io.medley.solvers.personal.feedback.EventFamily.RATING;
import static io.medley.solvers.personal.feedback.EventFamily.SAVE;
import static io.medley.solvers.personal.feedback.EventFamily.SKIP;
import static io.medley.solvers.personal.feedback.EventFamily.VIEW;

import io.medley.solvers.personal.FeedbackRules;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads an event's name word by word. Histories keep names without their separators, so the words
 * are those that leave the fewest letters over: {@code productremovedfromcart} is {@code product},
 * {@code removed}, {@code from} and {@code cart}.
 */
final class EventWords {
  private static final List<String> ENDINGS = List.of("", "e", "s", "es", "d", "ed", "ing");
  private static final int LONGEST_WORD = 24;

  /** These change nothing. */
  private static final String FILLERS =
      "add to from product item page detail video track song post article content user button"
          + " mark as did do was";

  /** These are passed over whole, since a part of each would read as another word. */
  private static final String FALSE_FRIENDS =
      "unlock unmut unpaus unbox unwrap unveil unfold uncover unknown uni under until notif notice"
          + " note another cannot preview review observ deserv preserv blockbuster returningvisit"
          + " returnvisit dropdown clearance avoid flagship generated border record run gun"
          + " fun sun start casino piano annot knot blockview blockclick reportview reportdownload"
          + " viewreport downloadreport returnpolicy";

  /** Words that hide in too many others, so they count only as a whole name or after "un". */
  private static final Map<String, EventFamily> SHORT_WORDS =
      Map.ofEntries(
          Map.entry("pv", VIEW),
          Map.entry("tap", VIEW),
          Map.entry("count", VIEW),
          Map.entry("star", FAVOURITE),
          Map.entry("pin", SAVE),
          Map.entry("rate", RATING),
          Map.entry("imp", IMPRESSION),
          Map.entry("show", IMPRESSION),
          Map.entry("recommended", IMPRESSION),
          Map.entry("suggested", IMPRESSION),
          Map.entry("sent", IMPRESSION),
          Map.entry("delivered", IMPRESSION),
          Map.entry("pass", SKIP),
          Map.entry("mute", DISLIKE),
          Map.entry("hate", DISLIKE),
          Map.entry("passed", SKIP),
          Map.entry("bad", DISLIKE),
          Map.entry("ban", DISLIKE));

  /** What each word does to the reading of a name. */
  private static final Map<String, Consumer<EventWords>> WORDS = new HashMap<>();

  static {
    define(FILLERS, words -> {});
    define(FALSE_FRIENDS, words -> words.known = false);
    define("click tapped", EventWords::click);
    for (EventFamily family : EventFamily.values()) {
      define(family.stems, words -> words.named.add(family));
    }
    for (EventFamily family : EventFamily.values()) {
      prefix("un", family.stems, words -> words.undo(Set.of(), family));
      prefix("no", family.stems, words -> words.deny(family));
      prefix("non", family.stems, words -> words.deny(family));
    }
    SHORT_WORDS.forEach(
        (word, family) -> prefix("un", word, words -> words.undo(Set.of(), family)));
    define("unvot", words -> words.undo(Set.of(LIKE, DISLIKE, OTHER)));
    define("not dont didnt never", words -> words.denied = true);
    defineUndoing(
        "remov removal delet clear discard dropped abandon empty deselect", CART, SAVE, OTHER);
    defineUndoing("cancel cancell cancellation cancelation void optout", PURCHASE, FOLLOW, OTHER);
    define(
        "fail failure error declin expir abort notfound notavailabl unavailabl", EventWords::fail);
    define("stopfollow", words -> words.undo(Set.of(), FOLLOW));
    prefix("de", FAVOURITE.stems, words -> words.undo(Set.of(), FAVOURITE));
    defineUndoing(
        "undo undone revert revers reversal revok retract withdraw withdrawn",
        EnumSet.complementOf(EnumSet.of(VIEW)).toArray(EventFamily[]::new));
  }

  private final EnumSet<EventFamily> named = EnumSet.noneOf(EventFamily.class);

  /** What the undoing words take back if the name does not say what. */
  private final EnumSet<EventFamily> usuallyUndone = EnumSet.noneOf(EventFamily.class);

  private boolean undoing;
  private boolean failed;
  private boolean denied;
  private boolean clicked;
  private boolean known = true;

  private EventWords() {}

  /** Takes a name in its {@linkplain FeedbackRules#eventName one spelling}. */
  static EventMeaning read(String name) {
    EventWords words = new EventWords();
    String letters = name.replaceAll("[.:/'’]", "");
    EventFamily whole = SHORT_WORDS.get(letters);
    if (whole != null) {
      words.named.add(whole);
    } else {
      words.readWords(letters);
    }
    return words.meaning(name);
  }

  private void readWords(String letters) {
    int[] ends = wordEnds(letters);
    if (letters.startsWith("un") && ends[0] == 1) {
      undo(Set.of(OTHER));
    }
    for (int from = 0; from < letters.length(); from = ends[from]) {
      WORDS
          .getOrDefault(letters.substring(from, ends[from]), words -> words.known = false)
          .accept(this);
    }
  }

  /** For each place, where the word that best starts there ends; a letter left over is skipped. */
  private static int[] wordEnds(String letters) {
    int length = letters.length();
    int[] ends = new int[length];
    // A word costs 1, and a letter left over more than all words can.
    int[] costFrom = new int[length + 1];
    for (int from = length - 1; from >= 0; from--) {
      ends[from] = from + 1;
      costFrom[from] = length + costFrom[from + 1];
      for (int to = from + 2; to <= Math.min(length, from + LONGEST_WORD); to++) {
        if (1 + costFrom[to] <= costFrom[from] && WORDS.containsKey(letters.substring(from, to))) {
          ends[from] = to;
          costFrom[from] = 1 + costFrom[to];
        }
      }
    }
    return ends;
  }

  private EventMeaning meaning(String name) {
    EventFamily family = mainFamily();
    if (undoing) {
      // A failed payment voids its order, but a failed play leaves the earlier plays standing.
      boolean hasSubject = family != OTHER && !(failed && family == VIEW);
      Set<EventFamily> undone = hasSubject ? EnumSet.of(family) : usuallyUndone;
      if (undone.contains(PURCHASE)) {
        undone.add(CART);
      }
      return new EventMeaning(name, OTHER, 0.0, undone, known);
    }
    if (denied) {
      family = denialOf(family);
    }
    // One word of interest among unknown ones proves little, but no interest must never pass as it.
    boolean settled = family.weight <= 0 || (known && family != OTHER);
    return new EventMeaning(
        name, family, settled ? family.weight : null, Set.of(), known && settled);
  }

  /** What "not" makes of an event: {@code not_clicked} was only shown, {@code not_liked} worse. */
  private EventFamily denialOf(EventFamily family) {
    if (family == LIKE || family == OTHER) {
      return DISLIKE;
    }
    return family == FINISH ? SKIP : IMPRESSION;
  }

  /** The family that the name is about. A word against the item outweighs any for it. */
  private EventFamily mainFamily() {
    if (named.isEmpty()) {
      return OTHER;
    }
    EventFamily lowest = Collections.min(named, Comparator.comparingDouble(one -> one.weight));
    if (lowest.weight < 0) {
      return lowest;
    }
    if (undoing || denied) {
      return named.iterator().next();
    }
    if (lowest == IMPRESSION && !clicked) {
      return IMPRESSION;
    }
    // To view a cart is a view, but to finish watching is more.
    return named.contains(VIEW) && !named.contains(FINISH) ? VIEW : named.iterator().next();
  }

  private void undo(Set<EventFamily> usually, EventFamily... subjects) {
    undoing = true;
    usuallyUndone.addAll(usually);
    named.addAll(List.of(subjects));
  }

  /** A click is the user's own doing, even on something that was only shown. */
  private void click() {
    clicked = true;
    named.add(VIEW);
  }

  private void fail() {
    undoing = true;
    failed = true;
  }

  private void deny(EventFamily family) {
    denied = true;
    named.add(family);
  }

  private static void defineUndoing(String stems, EventFamily... usually) {
    define(stems, words -> words.undo(Set.of(usually)));
  }

  private static void define(String stems, Consumer<EventWords> effect) {
    prefix("", stems, effect);
  }

  private static void prefix(String prefix, String stems, Consumer<EventWords> effect) {
    for (String stem : stems.split(" ", -1)) {
      if (!stem.isEmpty()) {
        ENDINGS.forEach(ending -> WORDS.putIfAbsent(prefix + stem + ending, effect));
      }
    }
  }
}
