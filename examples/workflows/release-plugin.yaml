name: release

on:
  push:
    tags: ["**[0-9].[0-9]*"]

permissions: {}

# One build of a version at a time. Different versions may run at once.
concurrency:
  group: release-${{ github.ref }}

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
      - name: Read the version from the tag
        run: echo "VERSION=$(echo "$GITHUB_REF_NAME" | grep -oE '[0-9]+\.[0-9]+\.[0-9]+.*')" >>"$GITHUB_ENV"
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - name: Let git work in the container
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Build with GoReleaser, which publishes nothing here
        uses: goreleaser/goreleaser-action@v7
        with:
          args: build --single-target --clean
          workdir: .
        env:
          # Where a release and its candidate share a commit, GoReleaser may otherwise take the candidate.
          GORELEASER_CURRENT_TAG: ${{ github.ref_name }}
      - run: cp dist/*/*.so .
        working-directory: .
      - name: Collect the libraries
        run: mkdir "$RUNNER_TEMP/built" && grep -rl --include='*.so' plugin_get_required_api_version . | xargs -d '\n' cp --parents -t "$RUNNER_TEMP/built"
      - uses: actions/upload-artifact@v6
        with:
          name: linux-${{ matrix.arch }}
          path: ${{ runner.temp }}/built
          overwrite: true

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write # the index
      packages: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # every tag, since an artifact may depend on another's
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
          commit-index: true

  # The GitHub release is made only once fpub has checked and published this version.
  announce:
    needs: release
    runs-on: ubuntu-latest
    # Debian 12 has the glibc of Falco's image.
    container: buildpack-deps:bookworm
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - name: Install the arm64 compiler
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          apt-get update && apt-get install -y gcc-aarch64-linux-gnu
      - uses: goreleaser/goreleaser-action@v7
        with:
          args: release --clean
          workdir: .
        env:
          GITHUB_TOKEN: ${{ github.token }}
          GORELEASER_CURRENT_TAG: ${{ github.ref_name }}
