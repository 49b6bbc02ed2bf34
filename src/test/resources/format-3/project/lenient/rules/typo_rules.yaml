- required_engine_version: 0.31.0
- rule: Typo
  desc: A rule.
  condition: spawned_proces and proc.name = nc
  output: Seen %proc.name
  priority: NOTICE
