name: release

on:
  push:
    tags: ["**[0-9].[0-9]*"]

permissions: {}

# One build of a version at a time. Different versions may run at once.
concurrency:
  group: release-${{ github.ref }}

jobs:
  release:
    runs-on: ubuntu-latest
    permissions:
      contents: write # the index
      packages: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # every tag, since an artifact may depend on another's
      - uses: OWNER/fpub@v1
        with:
          commit-index: true
