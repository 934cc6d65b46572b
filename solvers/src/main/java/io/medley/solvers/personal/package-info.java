/**
 * From feedback to a model, and from one user's history to that user's set.
 *
 * <p>A {@link io.medley.solvers.personal.History} keeps what a user did, and {@link
 * io.medley.solvers.personal.FeedbackRules} say what that counts for. The {@link
 * io.medley.solvers.personal.Learner} makes a model from all users' histories. A {@link
 * io.medley.solvers.personal.Recommender} asks each {@link
 * io.medley.solvers.personal.retrieve.Retriever} of its {@link
 * io.medley.solvers.personal.rank.Strategy} for a user's candidates, ranks them, and selects.
 */
@NullMarked
package io.medley.solvers.personal;

import org.jspecify.annotations.NullMarked;
