name: release

on:
  push:
    tags: ["v[0-9]*", "[0-9]*"]

permissions: {}

# One build of a version at a time. Different versions may run at once.
concurrency:
  group: release-${{ github.ref }}

jobs:
  release:
    # An older image keeps down the glibc version that the plugin needs.
    runs-on: ubuntu-22.04
    permissions:
      contents: write # the GitHub release and the index
      packages: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0

      - if: hashFiles('go.mod') != ''
        uses: actions/setup-go@v6
        with:
          go-version-file: go.mod

      - name: Install the arm64 compiler
        run: sudo apt-get update && sudo apt-get install -y gcc-aarch64-linux-gnu

      - name: Build for amd64 and arm64, and make the GitHub release
        if: hashFiles('.goreleaser.y*ml') != ''
        uses: goreleaser/goreleaser-action@v6
        with:
          args: release --clean
        env:
          GITHUB_TOKEN: ${{ github.token }}

      - name: Build without GoReleaser
        if: hashFiles('.goreleaser.y*ml') == ''
        run: make VERSION="${GITHUB_REF_NAME#v}"

      - uses: OWNER/fpub@v1
        with:
          commit-index: true
