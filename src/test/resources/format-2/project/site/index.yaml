- name: demo
  type: plugin
  registry: registry.example
  repository: falco/plugin/demo
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Demo artifacts
  home: https://acme.example/demo
  keywords:
    - demo
  license: Apache-2.0
  maintainers:
    - email: oss@acme.example
      name: Acme
  sources:
    - https://github.com/acme/demo
- name: demo-rules
  type: rulesfile
  registry: registry.example
  repository: falco/ruleset/demo
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Demo artifacts
  home: https://acme.example/demo
  keywords:
    - demo-rules
  license: Apache-2.0
  maintainers:
    - email: oss@acme.example
      name: Acme
  sources:
    - https://github.com/acme/demo
