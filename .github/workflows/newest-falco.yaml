name: newest-falco

# Holds fpub's tables and its loader to the newest Falco. docs/rules.md says what to do when it fails.
on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  compare:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
          cache: maven

      - name: Download the newest Falco
        working-directory: ${{ runner.temp }}
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          version=$(gh release view --repo falcosecurity/falco --json tagName --jq .tagName)
          curl --fail --silent --show-error --location --retry 3 --output falco.tar.gz \
            "https://download.falco.org/packages/bin/x86_64/falco-$version-x86_64.tar.gz"
          mkdir falco
          tar -xzf falco.tar.gz -C falco --strip-components 1
          echo "FALCO=$PWD/falco/usr/bin/falco" >>"$GITHUB_ENV"
          echo "FPUB_FALCO_RULES=$PWD/falco/etc/falco" >>"$GITHUB_ENV"

      - name: Write its rows into the tables
        run: |
          scripts/add-falco "$FALCO"
          git diff >tables.patch
      - uses: actions/upload-artifact@v6
        with:
          name: tables
          path: tables.patch

      - name: Compare the loader with it
        env:
          FPUB_TEST_REQUIRE: falco
        run: mvn --batch-mode --no-transfer-progress verify -Dtest=SavedFormTest -Dit.test=AgainstFalcoIT

      - name: Fail if the tables lack it
        run: git diff --exit-code --stat
