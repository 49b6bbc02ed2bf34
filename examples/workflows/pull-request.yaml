name: check

on: pull_request

permissions: {}

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5

      - if: hashFiles('Makefile') != ''
        run: make

      - uses: OWNER/fpub@v1
        with:
          command: check

      - uses: actions/checkout@v5
        with:
          ref: ${{ github.base_ref }}
          path: base

      - name: Show the version step that the rules ask for
        if: hashFiles('base/rules/**') != ''
        uses: OWNER/fpub@v1
        with:
          command: diff
          args: |
            base/rules
            rules
            --format=markdown
