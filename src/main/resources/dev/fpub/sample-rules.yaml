# Rules that take the loader's usual paths, to have its classes loaded before real ones arrive.
- required_engine_version: 0.31.0
- required_plugin_versions: [{name: container, version: 1.0.0}]
- {list: some_names, items: [a, '"b c"']}
- macro: opens
  condition: (evt.type in (open, openat) and not evt.arg.flags contains O_RDONLY and evt.rawarg.fd >= 0)
- rule: Sample
  desc: >
    A sample.
  condition: >
    opens and spawned_process and evt.type != close
    and (fd.name = 'c' or tolower(proc.exe) in (some_names) or fd.sport > 1 or fd.snet in ("10.0.0.0/8") or fd.sip = "::1")
  output: Opened (%proc.name %evt.arg.flags %proc.aname[2] %container.id)
  priority: INFO
  enabled: true
  tags: [a]
  exceptions: [{name: a, fields: [proc.name], values: [[a_value]]}]
