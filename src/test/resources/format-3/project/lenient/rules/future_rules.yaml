- required_engine_version: 1.0.0
- rule: Future
  desc: A rule.
  condition: evt.type = execve
  output: Seen %proc.name
  priority: NOTICE
