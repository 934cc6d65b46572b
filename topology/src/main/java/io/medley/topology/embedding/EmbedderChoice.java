package io.medley.topology.embedding;

import io.medley.embedders.Embedders;
import io.medley.embedders.Readability;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the embedder of a catalogue's items that bring no features: the one that its settings
 * name if that can work on them, and otherwise the default.
 */
final class EmbedderChoice {
  private static final Logger LOG = LoggerFactory.getLogger(EmbedderChoice.class);

  private final String catalog;
  private final EmbedderPool pool;
  private final EmbedderFit fit;

  private final Readability readability = new Readability();
  private DefaultEmbedding unasked;
  private boolean isShard;
  private @Nullable VectorShape elsewhere;
  private volatile @Nullable String setting;
  private @Nullable String problem;

  EmbedderChoice(String catalog, EmbedderPool pool, EmbedderFit fit, DefaultEmbedding unasked) {
    this.catalog = catalog;
    this.pool = pool;
    this.fit = fit;
    this.unasked = unasked;
  }

  /** The embedder that the settings name, or null. Any thread may ask. */
  @Nullable String setting() {
    return setting;
  }

  /** What is done where no embedder is named. */
  DefaultEmbedding unasked() {
    return unasked;
  }

  /** The same, if these items alone decided between the two defaults. */
  DefaultEmbedding preferred() {
    return goesByLanguage() ? forTheLanguage(unasked == DefaultEmbedding.EMBEDS_TEXT) : unasked;
  }

  /** Why the embedder that was asked for is not the one in use, or null. */
  @Nullable String problem() {
    return problem;
  }

  void follow(@Nullable String embedSetting) {
    setting = embedSetting;
    problem = null;
  }

  /** For one shard of a split catalogue: does what the others do where no embedder is named. */
  void followOtherShards(@Nullable VectorShape theirs, boolean hasItems) {
    isShard = true;
    elsewhere = theirs;
    if (theirs != null && theirs.unasked() != DefaultEmbedding.AWAITS_A_DESCRIPTION && hasItems) {
      unasked = theirs.unasked();
    }
  }

  /**
   * Hears of an item without features, before it is put.
   *
   * @param learns whether the items have no vectors, and can learn them from feedback
   */
  void noteFeatureless(String id, Item item, boolean hasItems, BooleanSupplier learns) {
    boolean first = !hasItems && elsewhere == null;
    if (!hasItems) {
      unasked = elsewhere == null ? DefaultEmbedding.AWAITS_A_DESCRIPTION : elsewhere.unasked();
    }
    String description = item.getDescription();
    if (unasked == DefaultEmbedding.AWAITS_A_DESCRIPTION
        && description != null
        && !description.isBlank()) {
      if (!first && learns.getAsBoolean()) {
        unasked = DefaultEmbedding.NEVER_EMBEDS;
      } else {
        readability.note(id, () -> EmbedderPool.textOf(item));
        unasked = forTheLanguage(true);
      }
    }
  }

  /** Hears of an item that has been put. */
  void note(String id, Item item) {
    if (goesByLanguage() && item.getFeatures().isEmpty()) {
      readability.note(id, () -> EmbedderPool.textOf(item));
    }
  }

  void forget(String id) {
    readability.forget(id);
  }

  /** The other default's space, if that suits the items' language better and can be had. */
  @Nullable VectorSpace betterThan(VectorSpace space) {
    // Shards see only some of the items, and must agree, so their owner decides.
    if (isShard || !space.setting().equals(unasked.embedder())) {
      return null;
    }
    DefaultEmbedding better = preferred();
    return better == unasked || whyUnavailable(better.embedder(), space) != null
        ? null
        : spaceOf(better.embedder());
  }

  /** Makes the embedder of {@link #betterThan} the default. */
  void takeTheBetter() {
    unasked = preferred();
  }

  /** Hears that the last item has left. */
  void noteEmptied() {
    unasked = DefaultEmbedding.NEVER_EMBEDS;
    problem = null;
  }

  /** Why the items that are here now cannot go over to this embedder, or null. */
  @Nullable String whyUnusable(String name, VectorSpace space) {
    VectorSpace wanted = spaceOf(name);
    String obstacle = whyUnavailable(name, space);
    return wanted == null || obstacle != null ? obstacle : fit.whyBlank(wanted, false);
  }

  /**
   * The space that is asked for. Where that would give blank vectors it is the default one, and
   * where it cannot be had at all, the present one.
   */
  VectorSpace best(VectorSpace space) {
    String byDefault = unasked.embedder();
    String name = Objects.requireNonNullElse(setting, byDefault);
    VectorSpace wanted = spaceOf(name);
    String obstacle = whyUnavailable(name, space);
    if (wanted == null || obstacle != null) {
      report(obstacle);
      return space;
    }
    // Once an embedder is in use it takes less to keep it, so that the vectors do not flip to and
    // fro. Shards see only some of the items, and must agree.
    boolean oneWillDo = isShard || name.equals(space.setting());
    boolean agreed = elsewhere != null && name.equals(elsewhere.embedder());
    String blank = setting == null || agreed ? null : fit.whyBlank(wanted, oneWillDo);
    if (blank != null) {
      report(blank);
      return Objects.requireNonNull(spaceOf(byDefault));
    }
    boolean standIn = name.equals(EmbedderPool.TEXT) && !wanted.model().equals(name);
    report(standIn ? "ONNX Runtime cannot load here, so 'words' stands in for 'text'" : null);
    return wanted;
  }

  private boolean goesByLanguage() {
    return setting == null && unasked.embeds();
  }

  private DefaultEmbedding forTheLanguage(boolean modelSoFar) {
    return readability.suitsTheModel(modelSoFar)
        ? DefaultEmbedding.EMBEDS_TEXT
        : DefaultEmbedding.EMBEDS_WORDS;
  }

  private @Nullable VectorSpace spaceOf(String name) {
    return name.equals(Embedders.NONE) ? VectorSpace.NONE : pool.space(name);
  }

  private @Nullable String whyUnavailable(String name, VectorSpace space) {
    VectorSpace wanted = spaceOf(name);
    if (wanted == null) {
      return pool.whyUnknown(name);
    }
    if (wanted.equals(space)) {
      return null;
    }
    String wrongLength = fit.whyWrongLength(wanted, name);
    return wrongLength != null ? wrongLength : fit.whyTooLarge(wanted, name);
  }

  private void report(@Nullable String newProblem) {
    if (newProblem != null && !newProblem.equals(problem)) {
      LOG.warn("{}: {}", Text.quoted(catalog), newProblem);
    }
    problem = newProblem;
  }
}
