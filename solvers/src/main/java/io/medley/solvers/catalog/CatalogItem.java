package io.medley.solvers.catalog;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.similarity.Projections;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the solvers need to know of an item. Bad values are refused with an {@link
 * InvalidValueException} that names the field.
 *
 * @param id unique in its catalogue
 * @param labels the groups it counts against; a repeated label counts once
 * @param features its vector; a catalogue copies it
 * @param score its relevance on any scale, or null
 * @param cost what it takes from a budget
 * @param expiresAt when it stops being part of the catalogue, or null for never
 * @param available whether it may be chosen; one that may not still teaches, and can be liked
 * @param group the product of which it is a size or a colour, or null; empty text is null
 * @param attributes values that filter, boost and show. Each is kept as a Double, a Boolean, a
 *     String, an Instant or a list of strings; text that is an ISO 8601 date or time is an Instant
 * @param title its name, which rules can read; empty without one
 */
public record CatalogItem(
    String id,
    List<String> labels,
    float[] features,
    @Nullable Double score,
    double cost,
    @Nullable Instant expiresAt,
    boolean available,
    @Nullable String group,
    Map<String, Object> attributes,
    String title) {

  /** The most features an item may have. */
  public static final int MAX_FEATURES = 65_536;

  /** The most labels an item may have. */
  public static final int MAX_LABELS = 1_000;

  /** The largest magnitude of a feature: squared distances must fit a float. */
  public static final double MAX_MAGNITUDE = 1e15;

  /** The most characters in the name of a group. */
  public static final int MAX_GROUP_LENGTH = 1_000;

  private static final int FEW_LABELS = 8;

  /** Checks every field. */
  public CatalogItem {
    if (id.isEmpty()) {
      throw InvalidValueException.missing("id", "the id is empty");
    }
    if (labels.size() > MAX_LABELS) {
      throw InvalidValueException.outOfRange(
          "labels", labels.size() + " labels; the most is " + MAX_LABELS);
    }
    labels = List.copyOf(mayRepeat(labels) ? new LinkedHashSet<>(labels) : labels);
    require(!labels.contains(""), "labels", "holds an empty label");
    checkFeatures(features);
    require(score == null || Double.isFinite(score), "score", "must be a finite number");
    require(Double.isFinite(cost) && cost >= 0, "cost", "must be a finite number, 0 or more");
    group = group == null || group.isEmpty() ? null : group;
    require(
        group == null || group.length() <= MAX_GROUP_LENGTH,
        "group",
        "has more than " + MAX_GROUP_LENGTH + " characters");
    attributes = Attributes.checked(attributes);
  }

  /** An item that is available, and has no group, attributes or title. */
  public CatalogItem(
      String id,
      List<String> labels,
      float[] features,
      @Nullable Double score,
      double cost,
      @Nullable Instant expiresAt) {
    this(id, labels, features, score, cost, expiresAt, true, null, Map.of(), "");
  }

  /** An item with no score, cost or expiry. */
  public static CatalogItem of(String id, List<String> labels, float... features) {
    return new CatalogItem(id, labels, features, null, 0, null);
  }

  /** This item with another score. */
  public CatalogItem withScore(@Nullable Double newScore) {
    return new CatalogItem(
        id, labels, features, newScore, cost, expiresAt, available, group, attributes, title);
  }

  /** This item with another cost. */
  public CatalogItem withCost(double newCost) {
    return new CatalogItem(
        id, labels, features, score, newCost, expiresAt, available, group, attributes, title);
  }

  /** This item with another expiry. */
  public CatalogItem withExpiry(@Nullable Instant newExpiry) {
    return new CatalogItem(
        id, labels, features, score, cost, newExpiry, available, group, attributes, title);
  }

  /** This item with another vector. */
  public CatalogItem withFeatures(float... newFeatures) {
    return new CatalogItem(
        id, labels, newFeatures, score, cost, expiresAt, available, group, attributes, title);
  }

  /** This item, available or not. */
  public CatalogItem withAvailable(boolean isAvailable) {
    return new CatalogItem(
        id, labels, features, score, cost, expiresAt, isAvailable, group, attributes, title);
  }

  /** This item in another group, or in none. */
  public CatalogItem withGroup(@Nullable String newGroup) {
    return new CatalogItem(
        id, labels, features, score, cost, expiresAt, available, newGroup, attributes, title);
  }

  /** This item with these attributes in place of its own. */
  public CatalogItem withAttributes(Map<String, ?> newAttributes) {
    return new CatalogItem(
        id,
        labels,
        features,
        score,
        cost,
        expiresAt,
        available,
        group,
        Collections.unmodifiableMap(newAttributes),
        title);
  }

  /** This item with another title. */
  public CatalogItem withTitle(String newTitle) {
    return new CatalogItem(
        id, labels, features, score, cost, expiresAt, available, group, attributes, newTitle);
  }

  /** The usual few labels are compared with each other, which spares most items a hash set. */
  private static boolean mayRepeat(List<String> labels) {
    boolean may = labels.size() > FEW_LABELS;
    for (int i = 1; i < labels.size() && !may; i++) {
      may = labels.indexOf(labels.get(i)) < i;
    }
    return may;
  }

  private static void checkFeatures(float[] features) {
    if (features.length > MAX_FEATURES) {
      throw InvalidValueException.outOfRange(
          "features", features.length + " features; the most is " + MAX_FEATURES);
    }
    if (Projections.magnitudeBound(features) <= MAX_MAGNITUDE) {
      return;
    }
    for (int i = 0; i < features.length; i++) {
      if (!(Math.abs(features[i]) <= MAX_MAGNITUDE)) {
        throw InvalidValueException.outOfRange(
            "features",
            "features[" + i + "] is " + features[i] + "; it must be a number within ±1e15");
      }
    }
  }

  private static void require(boolean holds, String field, String otherwise) {
    if (!holds) {
      throw InvalidValueException.outOfRange(field, field + " " + otherwise);
    }
  }
}
