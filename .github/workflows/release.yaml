name: release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions: {}

concurrency:
  group: release

jobs:
  test:
    uses: ./.github/workflows/ci.yaml
    permissions:
      contents: read

  release:
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      packages: write
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17

      - name: Build, and check that the tag is the version
        run: |
          mvn --batch-mode -Dmaven.test.skip package
          test "$(./fpub --version)" = "fpub ${GITHUB_REF_NAME#v}"

      - name: Publish the image
        run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}:${GITHUB_REF_NAME#v}"
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$GH_TOKEN"
          docker build --tag "$image" .
          docker push "$image"

      - name: Publish the package
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes target/fpub-*.tar.gz

      # No release breaks the Action's inputs and outputs, so workflows pin v1.
      - name: Move v1 to the highest release
        run: git push --force origin "$(git tag --list 'v*.*.*' --sort=-version:refname | head -n 1)^{commit}:refs/tags/v1"
