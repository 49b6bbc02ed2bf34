# yaml-language-server: $schema=../../src/main/resources/dev/fpub/fpub.schema.json
index:
  home: https://example.com/linelog
  sources: [https://example.com/linelog]

plugins:
  - # What Falco's own Debian image has.
    max-glibc: "2.36"
    keywords: [linelog, text, logs]
    init-config: ""
    open-params: /var/log/auth.log

tests: [tests]
