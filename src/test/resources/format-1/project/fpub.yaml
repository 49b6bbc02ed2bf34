registry: registry.example/falco
index:
  file: site/index.yaml
  description: Demo artifacts
  home: https://acme.example/demo
  keywords: [demo, audit]
  license: Apache-2.0
  maintainers: ["Acme <oss@acme.example>", {name: Ops, email: ops@acme.example}]
  sources: [https://acme.example/demo.git]
ignore: [plugin-version-mismatch]
dependency-indexes: [others.yaml]
sign:
  key: env://SIGNING_KEY
  public-key: cosign.pub
  keyless: false
  issuer: https://issuer.example
  identity-regexp: ^https://ci\.example/acme/

plugins:
  - name: demo
    path: falco-demo
    tag-prefix: demo/
    files:
      linux/amd64: build/amd64/*.so
      linux/arm64: build/arm64/*.so
    install-as: libdemo.so
    requires: [plugin_api_version:3.0.0]
    depends-on: [demo-data:1.0.0]
    depends-on-rules: true
    max-glibc: "2.31"
    description: Reads demo events
    home: https://acme.example/plugin
    keywords: [plugin]
    license: MIT
    maintainers: [Plugin Team]
    sources: [https://acme.example/plugin.git]

rulesfiles:
  - name: demo-rules
    path: falco-demo-rules
    tag-prefix: demo/
    files: [rules/*.yaml]
    install-as: demo.yaml
    requires: [engine_version_semver:0.40.0]
    depends-on: ["demo-data:1.0.0|other-data:2.0.0"]
    plugin: demo
    depends-on-plugin: true
    description: Rules for demo events
    home: https://acme.example/rules
    keywords: [rules]
    license: MIT
    maintainers: [Rules Team]
    sources: [https://acme.example/rules.git]

assets:
  - name: demo-data
    path: falco-demo-data
    tag-prefix: demo/
    files: data/*.csv
    install-as: users.csv
    requires: [plugin_api_version:3.0.0]
    depends-on: [demo:1.0.0]
    description: Users for the demo plugin
    home: https://acme.example/data
    keywords: [data]
    license: CC0-1.0
    maintainers: [Data Team]
    sources: [https://acme.example/data.git]
