package io.medley.app.service;

import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.Repeating;
import io.medley.server.settings.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the open transactions of instances that have left the group, as after a kill. Such a
 * transaction can never commit, yet until it times out nothing behind it can be read.
 *
 * <p>Kafka Streams puts its process id in each transactional id, and {@link StreamsClients} puts it
 * in each member's client id.
 */
final class AbandonedTransactions implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AbandonedTransactions.class);
  private static final Duration INTERVAL = Duration.ofMillis(500);
  private static final Pattern PROCESS_ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private final String group;
  private final Admin admin;
  private final Repeating thread =
      new Repeating("medley-transactions", "Abandoned transactions cannot be aborted", this::look);

  /** The members' client ids when the transactions were last listed. */
  private Set<String> known = Set.of();

  /** Starts to watch the group. */
  AbandonedTransactions(Settings settings, String group) {
    this.group = group;
    admin = Admin.create(settings.client("admin"));
    thread.start(INTERVAL, INTERVAL);
  }

  /** The process id in a transactional id of this group's; null for any other. */
  static @Nullable String processOf(String transactionalId, String group) {
    Matcher own =
        Pattern.compile(Pattern.quote(group) + "-(" + PROCESS_ID + ")-\\d+")
            .matcher(transactionalId);
    return own.matches() ? own.group(1) : null;
  }

  /** Those of the transactions whose instance is certainly none of these clients. */
  static List<String> abandoned(List<String> open, String group, Collection<String> clients) {
    if (!clients.stream().allMatch(PROCESS_ID.asPredicate())) {
      return List.of();
    }
    return open.stream()
        .filter(
            id -> {
              String process = processOf(id, group);
              return process != null && clients.stream().noneMatch(one -> one.contains(process));
            })
        .toList();
  }

  @Override
  public void close() {
    thread.stop();
    admin.close(Duration.ZERO);
  }

  private void look() {
    try {
      Set<String> members = members();
      if (!members.equals(known)) {
        abort();
        known = members;
      }
    } catch (GroupIdNotFoundException | RetriableException e) {
      LOG.debug("The group cannot be described yet", e);
    }
  }

  private void abort() {
    ListTransactionsOptions ongoing =
        new ListTransactionsOptions().filterStates(Set.of(TransactionState.ONGOING));
    List<String> open =
        Cluster.await(admin.listTransactions(ongoing).all()).stream()
            .map(TransactionListing::transactionalId)
            .toList();
    // The members are asked for afterwards, so that one who has just joined is among them.
    List<String> abandoned = abandoned(open, group, members());
    if (!abandoned.isEmpty()) {
      LOG.info("Aborting the transactions of instances that have left: {}", abandoned);
      Cluster.await(admin.fenceProducers(abandoned).all());
    }
  }

  private Set<String> members() {
    return Cluster.await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
        .flatMap(description -> description.members().stream())
        .map(MemberDescription::clientId)
        .collect(Collectors.toSet());
  }
}
