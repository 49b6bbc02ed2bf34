registry: registry.example/falco
plain-http: [localhost:5000]
join: true
falco: ["0.43", "0.44"]
base: [vendor/shared_rules.yaml]
plugin-files: [build/amd64/plugin.so]
index:
  file: site/index.yaml
  description: Demo artifacts
  home: https://acme.example/demo
  license: Apache-2.0
  maintainers: ["Acme <oss@acme.example>"]
ignore: [plugin-version-mismatch]
sign:
  key: env://SIGNING_KEY
  public-key: cosign.pub
  format: tag

plugins:
  - name: demo
    tag-prefix: demo/
    files: build/*/plugin.so
    install-as: libdemo.so
    requires: [plugin_api_version:3.0.0]
    falco: ["0.44"]

rulesfiles:
  - name: demo-rules
    files: [rules/lists.yaml, rules/logins.yaml]
    join: true
    generated: true
    falco: ["0.42", "0.44"]
    base: [vendor/shared_rules.yaml]
    plugin-files: [build/amd64/plugin.so]
