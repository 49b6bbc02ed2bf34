- required_engine_version: 0.50.0
- required_plugin_versions: [{name: container, version: 0.2.2}]
- rule: In container
  desc: A rule.
  condition: spawned_process and container.id != host
  output: Seen %proc.name
  priority: NOTICE
