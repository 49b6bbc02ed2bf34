registry: registry.example/falco
catalogue: registry.yaml
dependencies: derived
tests: [tests]
rule-matching: all
index:
  file: site/index.yaml
sign:
  key: env://SIGNING_KEY
  public-key: cosign.pub
  required: true

plugins:
  - name: echo
    tag-prefix: demo/
    files: build/*/plugin.so
    install-as: libecho.so
    init-config: {tenant: acme}
    open-params: /var/log/echo.log
    build:
      folder: build
      command: make
      image: builder.example/gcc
      platforms: [linux/amd64, linux/arm64]

rulesfiles:
  - name: echo-rules
    files: rules/echo_rules.yaml
    base: []
  - name: team-rules
    tag-prefix: demo/
    files: team/team_rules.yaml
    dependencies: listed
    base: [falco-rules:5]
    plugin-files: [{file: build/amd64/plugin.so, init-config: '{"tenant": "other"}'}]
