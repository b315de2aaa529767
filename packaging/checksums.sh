#!/bin/sh
# Usage: checksums.sh VERSION
# Writes dist/SHA256SUMS for the packages of that version.
set -eu
. packaging/common.sh

take_version "${1:?usage: checksums.sh VERSION}"
cd dist
set -- pdtdesk[-_]"$version"[-_]*
if command -v sha256sum >/dev/null; then
	sha256sum "$@"
else
	shasum -a 256 "$@"
fi >SHA256SUMS
printf 'Wrote dist/%s\n' "$@" SHA256SUMS
