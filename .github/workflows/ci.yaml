name: ci

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

# In a called workflow, github.workflow is the caller's name, so a push to main cancels no release.
concurrency:
  group: ci-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # The tests call fpub in their own process on Java 17, or start the bundle.
        command: [.ci/run, scripts/test -Pbundle]
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          # The last one builds and tests; the bundle is made with 25.
          java-version: |
            25
            17
          cache: maven

      - name: Download falcoctl
        working-directory: ${{ runner.temp }}
        env:
          VERSION: 0.13.0
          SHA256: 8b4542b03fd1458dcb49c1c823fd863cecbcfde85ea26fd73ffb1c662a310395
        run: |
          curl --fail --silent --show-error --location --retry 3 --output falcoctl.tar.gz \
            "https://github.com/falcosecurity/falcoctl/releases/download/v$VERSION/falcoctl_${VERSION}_linux_amd64.tar.gz"
          sha256sum --check <<<"$SHA256  falcoctl.tar.gz"
          tar -xzf falcoctl.tar.gz falcoctl

      # The tests of the image and of a full disk need root.
      - name: Test
        env:
          FALCOCTL: ${{ runner.temp }}/falcoctl
          FPUB_TEST_REQUIRE: falcoctl
        run: sudo --preserve-env env "PATH=$PATH" ${{ matrix.command }}
