#!/bin/sh
# Usage: checksums.sh VERSION
# Writes dist/SHA256SUMS for the packages of that version, and the tarball's checksum beside it.
set -eu
. packaging/common.sh

take_version "${1:?usage: checksums.sh VERSION}"
cd dist
rm -f pdtdesk[-_]"$version"[-_]*.sha256
set -- pdtdesk[-_]"$version"[-_]*
if command -v sha256sum >/dev/null; then
	sha256sum "$@"
else
	shasum -a 256 "$@"
fi >SHA256SUMS
grep '\.tar\.gz$' SHA256SUMS | while read -r sum file; do
	echo "$sum  $file" >"$file.sha256"
done
printf 'Wrote dist/%s\n' "$@" SHA256SUMS
