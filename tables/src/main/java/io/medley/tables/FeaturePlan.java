package io.medley.tables;

import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Readability;
import io.medley.solvers.Internal;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Decides from {@code --embed} and from what a source holds where its items get their features, and
 * tells the user. It owns the embedder that it opens.
 */
@Internal
public final class FeaturePlan implements AutoCloseable {
  /** What the user is told where {@link #learnsDespiteText} holds. */
  public static final String LEARNED_DESPITE_TEXT =
      "features are learned from the feedback; --embed text would make them from the text";

  private static final String DEFAULT_FOR_TEXT = "text";

  private final ItemSource source;
  private final @Nullable String asked;
  private final PrintWriter notes;
  private final boolean forService;
  private ItemSource items;
  private @Nullable Embedder embedder;
  private boolean leftToService;
  private boolean learnsDespiteText;

  private FeaturePlan(
      ItemSource source, @Nullable String asked, boolean forService, PrintWriter notes) {
    this.source = source;
    this.asked = asked;
    this.forService = forService;
    this.notes = notes;
    items = source;
  }

  /**
   * For a command that selects by itself.
   *
   * @param asked the value of {@code --embed}, if it was given
   */
  public static FeaturePlan forSelecting(
      ItemSource source, FileOptions options, @Nullable String asked, PrintWriter notes) {
    return new FeaturePlan(source, asked, false, notes).decide(options);
  }

  /** For a command that sends the items to the service, which embeds text unless by a file. */
  public static FeaturePlan forLoading(
      ItemSource source, FileOptions options, @Nullable String asked, PrintWriter notes) {
    return new FeaturePlan(source, asked, true, notes).decide(options);
  }

  /** The source, with the features that are made in this process. */
  public ItemSource items() {
    return items;
  }

  /** Whether the items are a folder or zip of images, and not the rows of a table. */
  public boolean isOfImages() {
    return listed() instanceof ImageItems;
  }

  /** This many of the items, where they are images and number at least {@code among}. */
  public Optional<ItemSource> sampleOfImages(int size, int among) {
    return items instanceof ImageItems images && images.count() >= among
        ? Optional.of(images.sample(size))
        : Optional.empty();
  }

  /** Whether reading the items runs an embedder that was chosen for them. */
  public boolean embedsHere() {
    return embedder != null && !leftToService;
  }

  /** Whether the service is going to embed the items. */
  public boolean isLeftToService() {
    return leftToService;
  }

  /** Whether the items have descriptions, but are to learn their features from their feedback. */
  public boolean learnsDespiteText() {
    return learnsDespiteText;
  }

  /**
   * A search text's vector, from the embedder of the items' text or else the one that was named;
   * null if there is neither.
   */
  public float @Nullable [] vectorOfQuery(String text) {
    boolean namesTheirModel =
        asked != null && !asked.equals(Embedders.NONE) && source.dimension() > 0 && !isOfImages();
    if (embedder == null && namesTheirModel) {
      open(Objects.requireNonNull(asked), Embedder.Medium.TEXT, "--query is text");
    }
    return embedder == null || embedder.medium() != Embedder.Medium.TEXT
        ? null
        : Embedders.vectorOfQuery(embedder, text);
  }

  @Override
  public void close() {
    if (embedder != null) {
      embedder.close();
    }
  }

  private FeaturePlan decide(FileOptions options) {
    if (asked != null && !isKnown(asked)) {
      throw new IllegalArgumentException(
          "--embed takes %s, %s or a FILE.onnx, not %s%s"
              .formatted(
                  String.join(", ", Embedders.NAMES),
                  Embedders.NONE,
                  Printable.quoted(asked),
                  forService ? "; 'catalog set --embed' takes a name from embed.models" : ""));
    }
    if (listed() instanceof ImageItems images && asked != null) {
      replaceListed(images.embeddedBy(open(asked, Embedder.Medium.PICTURE, "these are images")));
    }
    notes.println(items.description());
    if (source.dimension() == 0) {
      decideForText(options.columns.itemFlags().contains("--text-column"));
    } else if (!(listed() instanceof ImageItems)
        && asked != null
        && !asked.equals(Embedders.NONE)) {
      warn("--embed is not used for these items, as they bring features of their own");
    }
    return this;
  }

  private void decideForText(boolean textWasNamed) {
    boolean anyText =
        listed() instanceof DescribedSource described ? described.hasText() : textWasNamed;
    if (Embedders.NONE.equals(asked) || (asked == null && !anyText)) {
      if (forService && source.feedback().isEmpty()) {
        notes.println(
            "these items have no features, so they will be learned from feedback; to supply or make them, see --feature-columns, --vectors, --text-column and --embed");
      }
      return;
    }
    if (asked == null && !textWasNamed && source.feedback().isPresent()) {
      learnsDespiteText = true;
      return;
    }
    ItemSource table = listed();
    boolean foreign = asked == null && !forService && table != null && !modelCanRead(table);
    String name = Objects.requireNonNullElse(asked, foreign ? "words" : DEFAULT_FOR_TEXT);
    if (table == null) {
      if (!forService || Embedders.isModelFile(name)) {
        throw new IllegalArgumentException(
            "--embed has nothing to read, as feedback holds only the items' ids; give a table of the items, and the feedback with --ratings");
      }
      return;
    }
    String what = anyText ? "title and text" : "title";
    // The bundled model is not opened for a check, since it is slow to load and reads text anyway.
    if (!forService || !name.equals(DEFAULT_FOR_TEXT)) {
      embedder = open(name, Embedder.Medium.TEXT, "this is a table");
    }
    if (asked != null) {
      requireText(table, asked);
    }
    leftToService = forService && !Embedders.isModelFile(name);
    if (leftToService) {
      String how =
          asked == null ? "'text' unless the catalogue's settings say otherwise" : "'" + name + "'";
      notes.println("the service embeds each " + what + ", with " + how);
    } else {
      Embedder opened = Objects.requireNonNull(embedder);
      replaceListed(new EmbeddedItems(table, opened));
      boolean slowDefault = asked == null && opened.name().equals(DEFAULT_FOR_TEXT);
      String hint = slowDefault ? "; --embed words is quicker, and for any language" : "";
      String why = foreign ? ", as the bundled model reads only English" : "";
      notes.println(
          "embedding each " + what + " with " + Printable.quoted(opened.name()) + why + hint);
    }
  }

  private static boolean modelCanRead(ItemSource table) {
    Readability text = new Readability();
    table.read(Progress.NONE, (id, item) -> text.note(id, () -> EmbeddedItems.content(item)));
    return text.suitsTheModel(true);
  }

  private static void requireText(ItemSource table, String embedder) {
    LongAdder readable = new LongAdder();
    ReadCounts items =
        table.read(
            Progress.NONE,
            (id, item) -> readable.add(EmbeddedItems.content(item).text().isEmpty() ? 0 : 1));
    Embedders.whyBlank(Printable.of(embedder), Embedder.Medium.TEXT, readable.sum(), items.count())
        .ifPresent(
            why -> {
              throw new IllegalArgumentException(
                  "--embed " + why + "; name their column with --title-column or --text-column");
            });
  }

  private Embedder open(String name, Embedder.Medium needed, String because) {
    if (!name.equals(Embedders.NONE)) {
      embedder = Embedders.open(name, this::warn);
      if (embedder.medium() == needed) {
        return embedder;
      }
      embedder.close();
    }
    String fitting = needed == Embedder.Medium.TEXT ? "text, words" : "pixels, look";
    throw new IllegalArgumentException(
        "--embed %s does not fit, as %s; use %s or such a FILE.onnx"
            .formatted(Printable.of(name), because, fitting));
  }

  /** The items apart from any feedback; null where there is only feedback. */
  private @Nullable ItemSource listed() {
    return source instanceof RatedItems rated ? rated.listed() : source;
  }

  private void replaceListed(ItemSource described) {
    items =
        source instanceof RatedItems rated ? new RatedItems(described, rated.ratings()) : described;
  }

  private void warn(String warning) {
    notes.println("warning: " + Printable.of(warning));
  }

  private static boolean isKnown(String name) {
    return Embedders.NAMES.contains(name)
        || name.equals(Embedders.NONE)
        || Embedders.isModelFile(name);
  }
}
