#!/bin/sh
# Usage: package.sh VERSION
# Packs the programs in bin/ with their licences, and writes the archive's checksum beside it.
set -eu

version=${1:?usage: package.sh VERSION}
cd "$(dirname "$0")/.."
name=pdtdesk-$version-$(go env GOOS)-$(go env GOARCH)

staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
mkdir -p "$staging/$name" dist
cp bin/pdtdesk bin/pdtctl README.md LICENSE "$staging/$name"
cp internal/assets/font/LICENSE.txt "$staging/$name/LICENSE-font.txt"

cd dist
tar -czf "$name.tar.gz" -C "$staging" "$name"
if command -v sha256sum >/dev/null; then
	sha256sum "$name.tar.gz"
else
	shasum -a 256 "$name.tar.gz"
fi >"$name.tar.gz.sha256"
echo "Wrote dist/$name.tar.gz"
