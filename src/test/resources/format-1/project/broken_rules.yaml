- required_engine_version: 0.31.0
- rule: Half
  condition: evt.type = open
