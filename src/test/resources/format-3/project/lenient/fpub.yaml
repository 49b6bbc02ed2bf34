registry: registry.example/lenient
rulesfiles:
  - {name: container-rules, tag-prefix: demo/, files: rules/container_rules.yaml, base: [falco-rules:5]}
  - {name: typo-rules, tag-prefix: demo/, files: rules/typo_rules.yaml}
  - {name: future-rules, tag-prefix: demo/, files: rules/future_rules.yaml}
