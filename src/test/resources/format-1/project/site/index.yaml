- name: demo
  type: plugin
  registry: registry.example
  repository: falco/falco-demo
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Reads demo events
  home: https://acme.example/plugin
  keywords:
    - plugin
  license: MIT
  maintainers:
    - name: Plugin Team
  sources:
    - https://acme.example/plugin.git
- name: demo-data
  type: asset
  registry: registry.example
  repository: falco/falco-demo-data
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Users for the demo plugin
  home: https://acme.example/data
  keywords:
    - data
  license: CC0-1.0
  maintainers:
    - name: Data Team
  sources:
    - https://acme.example/data.git
- name: demo-rules
  type: rulesfile
  registry: registry.example
  repository: falco/falco-demo-rules
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Rules for demo events
  home: https://acme.example/rules
  keywords:
    - rules
  license: MIT
  maintainers:
    - name: Rules Team
  sources:
    - https://acme.example/rules.git
