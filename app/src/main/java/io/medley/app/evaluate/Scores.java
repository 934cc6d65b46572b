package io.medley.app.evaluate;

/**
 * How one method's sets fare. All but the coverage are means over the users.
 *
 * @param ndcgMargin half the width of the 95% confidence interval of the nDCG
 * @param meanSimilarity of two members of a set
 * @param maxSimilarity of the two most similar members of a set
 * @param genres the different labels in a set
 * @param commonestGenre the members that have a set's commonest label
 * @param coverage the share of the catalogue that is in anyone's set
 */
record Scores(
    double ndcg,
    double ndcgMargin,
    double recall,
    double meanSimilarity,
    double maxSimilarity,
    double genres,
    double commonestGenre,
    double coverage) {}
