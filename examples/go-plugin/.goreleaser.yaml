version: 2
project_name: linelog

builds:
  - binary: liblinelog
    buildmode: c-shared
    goos: [linux]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    env: [CGO_ENABLED=1]
    overrides:
      - goos: linux
        goarch: arm64
        env: [CGO_ENABLED=1, CC=aarch64-linux-gnu-gcc]

release:
  # Lets a workflow that failed later on be run again.
  replace_existing_artifacts: true
