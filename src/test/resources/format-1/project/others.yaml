- name: json
  type: plugin
  registry: registry.example
  repository: others/json
