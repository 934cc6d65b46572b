package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Entry;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a catalogue's impressions say of its items. It names no user, and never changes. */
@Internal
public final class Rates {
  /** How far the traits of items are expected to set their rates apart. */
  static final Traits.Variances OF_RATES = new Traits.Variances(0.05, 0.1, 0.12);

  /** Those of a catalogue without impressions. */
  public static final Rates NONE =
      new Rates(
          new Summary(0, 1, 1, 0, 0),
          List.of(),
          new TraitWeights(Traits.NONE, OF_RATES),
          List.of());

  /**
   * The catalogue as a whole.
   *
   * @param shown how many items were shown in all, faded
   * @param usual the click rate to expect of an item that is not known
   * @param strength how many showings that expectation is worth
   * @param explained from 0 to 1, how far all feedback is clicks on lists, so that an item's
   *     popularity only reflects how often it was shown
   * @param untargeted from 0 to 1, how far users are shown the same items, so that one's rate holds
   *     for all of them
   */
  record Summary(
      double shown, double usual, double strength, double explained, double untargeted) {}

  /**
   * One item. Its counts are faded, and a showing counts by the attention that its position gets
   * and by how readily its user clicks.
   *
   * @param prior the rate that its traits suggest
   * @param linked the numbers of the items whose clicks go with or against this one's
   * @param links for each of those, by how much its rate follows a surprise about this one
   */
  record Item(String id, float shown, float clicks, float prior, int[] linked, float[] links) {
    Item(String id, double shown, double clicks, double prior) {
      this(id, (float) shown, (float) clicks, (float) prior, new int[0], new float[0]);
    }
  }

  final Summary summary;

  /** The best first. */
  final List<Item> items;

  final TraitWeights byTraits;

  private final List<String> worthATrial;
  private final Map<String, Item> byId = new HashMap<>();

  Rates(Summary summary, List<Item> items, TraitWeights byTraits, List<String> worthATrial) {
    this.summary = summary;
    this.items = items;
    this.byTraits = byTraits;
    this.worthATrial = worthATrial;
    items.forEach(item -> byId.put(item.id(), item));
  }

  public boolean isEmpty() {
    return items.isEmpty();
  }

  /** Some items that may be better than is known: promising ones, and ones never shown. */
  public List<String> worthATrial() {
    return worthATrial;
  }

  /** The ids of the items that were shown, the best first. */
  public Stream<String> best() {
    return items.stream().map(Item::id);
  }

  /**
   * The chance of a click in an average position, shrunk towards what the item's traits suggest.
   */
  public double rate(Entry item) {
    Item counts = byId.get(item.id());
    return counts == null ? lifted(summary.usual(), byTraits.lift(item)) : rate(counts);
  }

  /** The same by the item's own clicks alone. */
  public double ownRate(String id) {
    Item counts = byId.get(id);
    return counts == null ? summary.usual() : shrunk(counts, summary.usual());
  }

  /** From -1 to 1, how far an item's own clicks put it below or above the usual rate. */
  public double standing(String id) {
    if (summary.usual() == 0) {
      return 0;
    }
    return StrictMath.tanh(StrictMath.log(ownRate(id) / summary.usual()));
  }

  double rate(Item item) {
    return shrunk(item, item.prior());
  }

  private double shrunk(Item item, double prior) {
    return Math.min(
        1, (item.clicks() + summary.strength() * prior) / (item.shown() + summary.strength()));
  }

  /** The standard deviation of what an item's true rate may be. */
  double uncertainty(@Nullable Item item, double rate) {
    return Math.sqrt(
        rate * Math.max(0, 1 - rate) / ((item == null ? 0 : item.shown()) + summary.strength()));
  }

  /** A rate times a lift, which stays below 1. */
  static double lifted(double rate, double lift) {
    return rate * lift / (1 + rate * Math.max(0, lift - 1));
  }

  @Nullable Item find(String id) {
    return byId.get(id);
  }

  /** The stored form. */
  public byte[] toBytes() {
    return Formats.write(
        out -> {
          for (double figure :
              new double[] {
                summary.shown(),
                summary.usual(),
                summary.strength(),
                summary.explained(),
                summary.untargeted()
              }) {
            out.writeDouble(figure);
          }
          out.writeInt(items.size());
          for (Item item : items) {
            write(item, out);
          }
          byTraits.write(out);
          for (String id : worthATrial) {
            out.writeUTF(id);
          }
        });
  }

  public static Rates fromBytes(byte[] bytes) {
    return Formats.read(
        bytes,
        in -> {
          Summary summary =
              new Summary(
                  in.readDouble(),
                  in.readDouble(),
                  in.readDouble(),
                  in.readDouble(),
                  in.readDouble());
          List<Item> items = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            items.add(readItem(in));
          }
          TraitWeights byTraits = TraitWeights.read(in, OF_RATES);
          List<String> worthATrial = new ArrayList<>();
          while (in.available() > 0) {
            worthATrial.add(in.readUTF());
          }
          return items.isEmpty() ? NONE : new Rates(summary, items, byTraits, worthATrial);
        });
  }

  private static void write(Item item, DataOutputStream out) throws IOException {
    out.writeUTF(item.id());
    out.writeFloat(item.shown());
    out.writeFloat(item.clicks());
    out.writeFloat(item.prior());
    out.writeShort(item.linked().length);
    for (int i = 0; i < item.linked().length; i++) {
      out.writeInt(item.linked()[i]);
      out.writeFloat(item.links()[i]);
    }
  }

  private static Item readItem(DataInputStream in) throws IOException {
    String id = in.readUTF();
    float shown = in.readFloat();
    float clicks = in.readFloat();
    float prior = in.readFloat();
    int[] linked = new int[in.readShort()];
    float[] links = new float[linked.length];
    for (int i = 0; i < linked.length; i++) {
      linked[i] = in.readInt();
      links[i] = in.readFloat();
    }
    return new Item(id, shown, clicks, prior, linked, links);
  }
}
