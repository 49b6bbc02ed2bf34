- required_engine_version: 0.31.0

- required_plugin_versions:
    - name: linelog
      version: 0.1.0

- rule: Failed Login In Log
  desc: A line reports a failed password.
  condition: line.text icontains "failed password"
  output: A login failed (line=%line.text)
  priority: NOTICE
  source: linelog
  tags: [authentication]
