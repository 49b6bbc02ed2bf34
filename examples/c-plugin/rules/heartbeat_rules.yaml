- required_engine_version: 0.31.0

- required_plugin_versions:
    - name: heartbeat
      version: 0.1.0

- rule: Falco Started
  desc: The first beat after a start.
  condition: heartbeat.count = 1
  output: Falco is processing events (beat=%heartbeat.count)
  priority: INFO
  source: heartbeat
  tags: [health]

- rule: Falco Stalled
  desc: No beat was processed for a while, so other events may have been dropped.
  condition: heartbeat.gap > 10
  output: Falco stalled (seconds=%heartbeat.gap beat=%heartbeat.count)
  priority: WARNING
  source: heartbeat
  tags: [health]
