# yaml-language-server: $schema=../../src/main/resources/dev/fpub/fpub.schema.json
index:
  home: https://example.com/falco-rules
  sources: [https://example.com/falco-rules]

tests: [tests]

# The tag web/v1.2.0 releases web-rules alone.
rulesfiles:
  - name: web-rules
    description: Rules for web servers
    tag-prefix: web/
    files: web/*.yaml

  - name: database-rules
    description: Rules for database servers
    tag-prefix: database/
    files: database/*.yaml
