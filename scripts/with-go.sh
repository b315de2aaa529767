#!/bin/sh
# Usage: with-go.sh COMMAND [ARGUMENT...]
# Runs a command with a Go that is new enough for go.mod first on its PATH.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
needed=$(awk '$1 == "go" { print $2 }' "$root/go.mod")

new_enough() {
	# Asked outside the module, whose go.mod an old Go cannot parse.
	found=$(cd / && GOTOOLCHAIN=local "$1" version 2>/dev/null | sed -n 's/^go version go\([0-9.]*\).*/\1/p')
	[ -n "$found" ] && [ "$(printf '%s\n' "$needed" "$found" | sort -V | head -n 1)" = "$needed" ]
}

if new_enough go; then
	exec "$@"
fi
for folder in /usr/local/go/bin "$root/.tools/go/bin"; do
	if new_enough "$folder/go"; then
		unset GOROOT
		PATH=$folder:$PATH
		exec "$@"
	fi
done
echo "Go $needed or later is needed. Install it, or run scripts/setup.sh cli." >&2
exit 1
