#!/bin/sh
# Usage: fuzz.sh DURATION
# Runs every fuzz target in turn, since go test takes only one at a time.
set -eu

duration=${1:?usage: fuzz.sh DURATION}
cd "$(dirname "$0")/.."

# Reading the source spares building the tests of packages that have no target.
folders=$(go list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.Dir}}{{end}}' ./...)
echo "$folders" | while read -r folder; do
	sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*testing\.F).*/\1/p' "$folder"/*_test.go | while read -r target; do
		echo "== $target"
		(cd "$folder" && go test -run '^$' -fuzz "^$target\$" -fuzztime "$duration" -fuzzminimizetime 2s </dev/null)
	done
done
