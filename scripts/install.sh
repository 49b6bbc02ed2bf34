#!/bin/sh
# Downloads fpub's bundle for this machine, checks its checksum, and installs it.
#
#   install.sh [--from URL] [--prefix DIR]     into DIR/opt, with a link in DIR/bin; DIR is ~/.local by default
#   install.sh --from URL --sums FILE --into DIR     as the Action does: by checksums that it has, into DIR alone
set -eu

# The release workflow writes the release's address here.
from=
prefix=${HOME:-}/.local sums='' into=''

fail() {
  printf 'error: %s\n  fix: %s\n' "$1" "$2" >&2
  exit "${3:-2}"
}

platform=$(uname -sm | sed -e 's/^Linux /linux-/' -e 's/^Darwin /darwin-/' -e 's/x86_64$/amd64/' -e 's/aarch64$/arm64/')
while [ $# -gt 0 ]; do
  [ "$1" != --platform ] || { echo "$platform" && exit; }
  case $1:${2:-} in
    --from:?*) from=${2%/} ;;
    --prefix:?*) prefix=$2 ;;
    --sums:?*) sums=$2 ;;
    --into:?*) into=$2 ;;
    *) fail "an argument is unknown, or lacks its value" "Run: install.sh [--from URL] [--prefix DIR]" ;;
  esac
  shift 2
done
[ -n "$from" ] || fail "this copy of the script belongs to no release" "Give the address of a release's files with --from URL."

# A download is given up when no byte has come for this many seconds.
patience=${FPUB_DOWNLOAD_TIMEOUT:-30}

# A container may have no downloader at all, but GitHub's runner mounts its own Node.js into each.
download() {
  if command -v curl >/dev/null; then
    curl --fail --silent --show-error --location --retry 3 --connect-timeout "$patience" \
      --speed-limit 1 --speed-time "$patience" --output "$2" "$from/$1"
  elif command -v wget >/dev/null; then
    # BusyBox's wget tries once and may lack -t, while GNU's would try twenty times.
    tries=
    ! wget --version >/dev/null 2>&1 || tries=--tries=3
    wget -q $tries -T "$patience" -O "$2" "$from/$1"
  else
    for node in $(command -v node) /__e/node*/bin/node ''; do
      ! "$node" --version >/dev/null 2>&1 || break
    done
    [ -n "$node" ] || fail "there is no curl, wget or node to download fpub with" "Install one of them."
    "$node" -e 'const stalled = setTimeout(() => process.exit(1), 1000 * process.argv[3]);
    fetch(process.argv[1]).then(async answer => {
      if (!answer.ok) process.exit(1);
      const parts = [];
      for await (const part of answer.body) {
        parts.push(part);
        stalled.refresh();
      }
      clearTimeout(stalled);
      require("fs").writeFileSync(process.argv[2], Buffer.concat(parts));
    })' "$from/$1" "$2" "$patience"
  fi || fail "$1 could not be downloaded" "Check the address and the network, and try again." 3
}

sha256() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi <"$1" | cut -d' ' -f1
}

# The work is done beside the destination, so that one rename puts all of it in place.
parent=$prefix/opt
[ -z "$into" ] || parent=$(dirname "$into")
{ mkdir -p "$parent" && scratch=$(mktemp -d "$parent/.fpub.XXXXXX"); } || fail "cannot write to $parent" "Choose another folder with --prefix." 3
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM HUP

if [ -z "$sums" ]; then
  sums=$scratch/SHA256SUMS
  download SHA256SUMS "$sums"
fi
line=$(tr -d '\r' <"$sums" | grep -E "^[0-9a-f]{64}  fpub-[0-9A-Za-z.-]+-$platform\.tar\.gz$" | head -n 1)
[ -n "$line" ] || fail "this release has no bundle for $platform" "Use Linux on amd64 or arm64, or macOS on arm64; or install the package, which needs Java 17."
file=${line##* } name=$(basename "${line##* }" .tar.gz)

download "$file" "$scratch/$file"
actual=$(sha256 "$scratch/$file")
[ "$actual" = "${line%% *}" ] || fail "$file has the checksum $actual, but the release recorded ${line%% *}; nothing was installed" \
  "Do not use this copy. Try again, and report it if the checksum still differs." 1
tar -xzof "$scratch/$file" -C "$scratch"
"$scratch/$name/bin/fpub" --version >/dev/null || fail "the bundle does not run on this machine" "On Linux it needs glibc, which Alpine lacks, and a folder that is not mounted noexec." 3

if [ -n "$into" ]; then
  # Another job on this runner may have come first, with the same files.
  [ -e "$into" ] || mv "$scratch/$name" "$into"
  exit
fi
[ ! -e "$parent/$name" ] || mv "$parent/$name" "$scratch/replaced"
mv "$scratch/$name" "$parent/$name"
mkdir -p "$prefix/bin"
# A relative link lets the prefix be moved, but leads nowhere if bin is itself a link to another place.
target=../opt/$name/bin/fpub
[ ! -L "$prefix/bin" ] || target=$(CDPATH='' cd -P "$parent" && pwd)/$name/bin/fpub
ln -sf "$target" "$prefix/bin/fpub"
echo "installed $prefix/bin/fpub; completions and man pages are in $parent/$name/share"
case :$PATH: in *:"$prefix/bin":*) ;; *) echo "add $prefix/bin to your PATH" ;; esac
