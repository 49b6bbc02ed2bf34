- required_engine_version: 0.31.0
# fpub:ignore rules-replaces-base the team has one shell
- list: shell_binaries
  items: [bash]
- rule: Shell
  exceptions:
    - {name: health_check, fields: [proc.pname], comps: [=], values: [[probe]]}
  override: {exceptions: append}
