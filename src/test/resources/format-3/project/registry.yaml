plugins:
  - name: echo
    description: Tells what it was given
    authors: Acme
    contact: https://acme.example/echo
    maintainers: [{name: Acme, email: oss@acme.example}]
    url: https://acme.example/echo
    rules_url: https://acme.example/echo/rules
    license: Apache-2.0
    capabilities:
      sourcing: {supported: true, id: 77, source: echo}
      extraction: {supported: true}
