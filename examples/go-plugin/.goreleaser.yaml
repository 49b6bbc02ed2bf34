version: 2
project_name: linelog

builds:
  - binary: liblinelog.so
    goos: [linux]
    goarch: [amd64, arm64]
    # Not GoReleaser's own buildmode key, which expects a C header that Go does not write for a plugin.
    flags: [-buildmode=c-shared, -trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    env: [CGO_ENABLED=1]
    overrides:
      - goos: linux
        goarch: arm64
        env: [CGO_ENABLED=1, CC=aarch64-linux-gnu-gcc]

release:
  # Lets a workflow that failed later on be run again.
  replace_existing_artifacts: true
