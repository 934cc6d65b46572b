# promtool test rules monitoring/alerts-test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: one failed scrape is no alert
    interval: 1m
    input_series:
      - series: 'up{job="medley",instance="a"}'
        values: 1 1 0 1 0x10
    alert_rule_test:
      - {eval_time: 3m, alertname: MedleyDown, exp_alerts: []}
      - eval_time: 6m
        alertname: MedleyDown
        exp_alerts:
          - exp_labels: {job: medley, instance: a, severity: critical}
            exp_annotations:
              summary: Medley does not answer a

  - name: a rebalance is no alert
    interval: 1m
    input_series:
      - series: 'medley_ready{instance="a"}'
        values: 1 0 0 1 0x10
    alert_rule_test:
      - {eval_time: 8m, alertname: MedleyNotReady, exp_alerts: []}
      - eval_time: 9m
        alertname: MedleyNotReady
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: Medley is not processing records on a

  - name: one record that waits on and on
    interval: 1m
    input_series:
      - series: 'medley_lag_seconds{topic="medley.items"}'
        values: 0+60x12
    alert_rule_test:
      - {eval_time: 6m, alertname: MedleyBehind, exp_alerts: []}
      - eval_time: 8m
        alertname: MedleyBehind
        exp_alerts:
          - exp_labels: {topic: medley.items, severity: warning}
            exp_annotations:
              summary: A record of medley.items has waited for over five minutes

  - name: a transaction that stays open
    interval: 1m
    input_series:
      - series: 'medley_blocked_seconds{topic="medley.items"}'
        values: 0 40 0 30 90
    alert_rule_test:
      - {eval_time: 3m, alertname: MedleyBlockedByTransaction, exp_alerts: []}
      - eval_time: 4m
        alertname: MedleyBlockedByTransaction
        exp_alerts:
          - exp_labels: {topic: medley.items, severity: warning}
            exp_annotations:
              summary: A producer has kept a transaction open on medley.items for over a minute

  - name: a wait of a week
    interval: 1m
    input_series:
      - series: 'medley_lag_seconds{topic="medley.items"}'
        values: 604680+60x5
    alert_rule_test:
      - {eval_time: 2m, alertname: MedleyMayMissDeletions, exp_alerts: []}
      - eval_time: 3m
        alertname: MedleyMayMissDeletions
        exp_alerts:
          - exp_labels: {topic: medley.items, severity: critical}
            exp_annotations:
              summary: Kafka may soon drop tombstones of medley.items that Medley has not read

  - name: a start after too long a stop
    interval: 1m
    input_series:
      - series: 'medley_missed_input{topic="medley.feedback"}'
        values: _ 1
    alert_rule_test:
      - {eval_time: 0m, alertname: MedleyMissedInput, exp_alerts: []}
      - eval_time: 1m
        alertname: MedleyMissedInput
        exp_alerts:
          - exp_labels: {topic: medley.feedback, severity: critical}
            exp_annotations:
              summary: Kafka removed records of medley.feedback while Medley was stopped

  - name: a restart is no alert, and one letter is
    interval: 1m
    input_series:
      - series: 'medley_dead_letters_total{topic="medley.feeds"}'
        values: 7 7 0 0 1 1
    alert_rule_test:
      - {eval_time: 3m, alertname: MedleyDeadLetters, exp_alerts: []}
      - eval_time: 5m
        alertname: MedleyDeadLetters
        exp_alerts:
          - exp_labels: {topic: medley.feeds, severity: warning}
            exp_annotations:
              summary: Medley has refused records of medley.feeds; see medley dead-letters

  - name: a burst is no alert
    interval: 1m
    input_series:
      - series: 'medley_http_lag_records{instance="a"}'
        values: 5000 2 2 5000x10
    alert_rule_test:
      - {eval_time: 7m, alertname: MedleyReadsBehind, exp_alerts: []}
      - eval_time: 8m
        alertname: MedleyReadsBehind
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: a serves out-of-date sets over HTTP

  - name: a heap that stays full is an alert
    interval: 1m
    input_series:
      - series: 'medley_heap_full{instance="a"}'
        values: 1 0 0 1x5
    alert_rule_test:
      - {eval_time: 2m, alertname: MedleyHeapFull, exp_alerts: []}
      - eval_time: 5m
        alertname: MedleyHeapFull
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: a has no room in its heap, and refuses new items
