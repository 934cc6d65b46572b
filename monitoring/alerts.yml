# Prometheus alert rules for Medley. Name this file under rule_files, and scrape /metrics of every
# instance in a job called medley. docs/operations.md says what to do about each alert.
groups:
  - name: medley
    rules:
      - alert: MedleyDown
        expr: up{job="medley"} == 0 or absent(up{job="medley"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "Medley does not answer {{ $labels.instance }}"

      - alert: MedleyNotReady
        expr: medley_ready == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "Medley is not processing records on {{ $labels.instance }}"

      - alert: MedleyBehind
        expr: medley_lag_seconds > 300
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "A record of {{ $labels.topic }} has waited for over five minutes"

      - alert: MedleyBlockedByTransaction
        expr: medley_blocked_seconds > 60
        labels:
          severity: warning
        annotations:
          summary: "A producer has kept a transaction open on {{ $labels.topic }} for over a minute"

      # A third of the delete.retention.ms that Medley gives its topics.
      - alert: MedleyMayMissDeletions
        expr: medley_lag_seconds > 604800
        labels:
          severity: critical
        annotations:
          summary: "Kafka may soon drop tombstones of {{ $labels.topic }} that Medley has not read"

      - alert: MedleyMissedInput
        expr: medley_missed_input == 1
        labels:
          severity: critical
        annotations:
          summary: "Kafka removed records of {{ $labels.topic }} while Medley was stopped"

      - alert: MedleyHeapFull
        expr: medley_heap_full == 1
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has no room in its heap, and refuses new items"

      - alert: MedleyDeadLetters
        expr: increase(medley_dead_letters_total[15m]) > 0
        labels:
          severity: warning
        annotations:
          summary: "Medley has refused records of {{ $labels.topic }}; see medley dead-letters"

      - alert: MedleyReadsBehind
        expr: medley_http_lag_records > 1000
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} serves out-of-date sets over HTTP"
