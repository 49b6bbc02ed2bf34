name: check

on: pull_request

permissions: {}

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    container: buildpack-deps:bullseye
    permissions:
      contents: read
      packages: read
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the tags tell the last release where the registry cannot be asked
      - uses: actions/setup-go@v6
        with:
          go-version-file: ./go.mod
      - name: Let git work in the container
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Build with GoReleaser, which publishes nothing here
        uses: goreleaser/goreleaser-action@v7
        with:
          args: build --single-target --clean --snapshot
          workdir: .
      - run: cp dist/*/*.so .
        working-directory: .
      - uses: OWNER/fpub@v1
        with:
          command: check
      - name: Show the changes since the last release, and the next version
        uses: OWNER/fpub@v1
        with:
          command: diff
          # Add a line --fail-on=major to stop changes that break users.
          args: |
            --format=markdown
