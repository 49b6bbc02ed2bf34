name: check

on: pull_request

permissions: {}

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    strategy:
      matrix:
        include:
          - {arch: amd64, runner: ubuntu-24.04}
          - {arch: arm64, runner: ubuntu-24.04-arm}
    runs-on: ${{ matrix.runner }}
    # With an old glibc, the plugin loads wherever Falco's own do.
    container: quay.io/pypa/manylinux_2_28
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - name: Let git work in the container
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Build with GoReleaser, which publishes nothing here
        uses: goreleaser/goreleaser-action@v7
        with:
          args: build --single-target --clean --snapshot
          workdir: .
      - run: cp dist/*/*.so .
        working-directory: .
      - name: Collect the libraries
        run: mkdir "$RUNNER_TEMP/built" && grep -rl --include='*.so' plugin_get_required_api_version . | xargs -d '\n' cp --parents -t "$RUNNER_TEMP/built"
      - uses: actions/upload-artifact@v6
        with:
          name: linux-${{ matrix.arch }}
          path: ${{ runner.temp }}/built
          overwrite: true

  check:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: read
      packages: read
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the tags tell the last release where the registry cannot be asked
      - uses: actions/download-artifact@v7
        with:
          name: linux-amd64
          path: dist/linux-amd64
      - uses: actions/download-artifact@v7
        with:
          name: linux-arm64
          path: dist/linux-arm64
      - uses: OWNER/fpub@v1
        with:
          command: check
      - name: Run the tests
        uses: OWNER/fpub@v1
        with:
          command: test
      - name: Show the changes since the last release, and the next version
        uses: OWNER/fpub@v1
        with:
          command: diff
          # Add a line --fail-on=major to stop changes that break users.
          args: |
            --format=markdown
