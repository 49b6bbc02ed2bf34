reserved_sources: [syscall]
plugins:
  - name: other
    url: https://other.example
    capabilities:
      sourcing: {supported: true, id: 5, source: other}
