- name: echo
  type: plugin
  registry: registry.example
  repository: falco/plugin/echo
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Tells what it was given
  home: https://acme.example/echo
  keywords:
    - echo
  license: Apache-2.0
  maintainers:
    - email: oss@acme.example
      name: Acme
  sources:
    - https://acme.example/echo
- name: echo-rules
  type: rulesfile
  registry: registry.example
  repository: falco/ruleset/echo
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  description: Tells what it was given
  home: https://acme.example/echo
  keywords:
    - echo-rules
  license: Apache-2.0
  maintainers:
    - email: oss@acme.example
      name: Acme
  sources:
    - https://acme.example/echo/rules
- name: team-rules
  type: rulesfile
  registry: registry.example
  repository: falco/ruleset/team
  signature:
    cosign:
      key: cosign.pub
      ignore-tlog: true
  home: https://github.com/acme/demo
  keywords:
    - team-rules
  sources:
    - https://github.com/acme/demo
