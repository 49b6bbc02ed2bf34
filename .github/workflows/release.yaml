name: release

# Releases the version in pom.xml. The workflow makes the tag itself, because the tagged tree must hold the checksums
# of bundles that exist only once they are built.
on: workflow_dispatch

permissions: {}

concurrency:
  group: release

jobs:
  test:
    uses: ./.github/workflows/ci.yaml
    permissions:
      contents: read

  bundle:
    needs: test
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
      - name: Make the bundle, and try it
        run: |
          scripts/bundle
          "$(echo target/bundle/fpub-*/bin/fpub)" check -C examples/rules-monorepo
      - uses: actions/upload-artifact@v6
        with:
          name: bundle-${{ matrix.runner }}
          path: target/fpub-*-*-*.tar.gz
          if-no-files-found: error

  release:
    needs: bundle
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      packages: write
      id-token: write # provenance
      attestations: write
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
      - uses: actions/download-artifact@v7
        with:
          path: release
          merge-multiple: true

      - name: Add the package, the SBOM, the install script and the checksums
        run: |
          mvn --batch-mode -Dmaven.test.skip -Psbom package
          version=$(<target/classes/dev/fpub/version.txt)
          if git rev-parse --quiet --verify "refs/tags/v$version"; then
            echo "::error::v$version is released already. Raise the version in pom.xml."
            exit 1
          fi
          url=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/v$version
          echo "VERSION=$version" >>"$GITHUB_ENV"

          scripts/record-bundles "$url" release/* >bundles.txt
          cp release/*-linux-* target/
          cp "target/fpub-$version.tar.gz" "target/fpub-$version.cdx.json" release/
          sed "s|^from=$|from=$url|" scripts/install.sh >release/install.sh
          (cd release && sha256sum -- *) >SHA256SUMS
          mv SHA256SUMS release/

      - uses: actions/attest-build-provenance@v3
        with:
          subject-path: release/*

      - uses: docker/setup-buildx-action@v3
      - name: Publish the image
        run: |
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$GH_TOKEN"
          docker buildx build --platform linux/amd64,linux/arm64 --provenance true --sbom true --push \
            --tag "ghcr.io/${GITHUB_REPOSITORY,,}:$VERSION" .

      # This commit is on no branch, so a branch never has checksums that are not its own.
      - name: Tag the sources with the checksums, and publish the files
        run: |
          git add bundles.txt
          git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --message "Record the bundles of $VERSION"
          git tag "v$VERSION"
          git push origin "v$VERSION"
          prerelease=false
          [[ $VERSION != *-* ]] || prerelease=true
          gh release create "v$VERSION" --verify-tag --generate-notes --prerelease="$prerelease" release/*

      # No release breaks the Action's inputs and outputs, so workflows pin v1.
      - name: Move v1 to the highest stable release
        run: |
          highest=$(git tag --list 'v*.*.*' --sort=-version:refname | sed -n '/-/!{p;q;}')
          [[ -z $highest ]] || git push --force origin "$highest^{commit}:refs/tags/v1"
