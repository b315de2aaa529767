#!/bin/sh
# Usage: licences.sh PATH...
# Prints the licences of all that a package holds. A PATH is a built program, which names the modules
# linked into it, or a folder of libraries with their licences as text files.
set -eu
. packaging/common.sh
make_scratch

section() {
	printf '\n\n======== %s ========\n\n' "$1"
	tr -d '\r' <"$2"
}

# A module's inner folders count too: they hold the licences of the C code and fonts that it embeds.
module() {
	folder=$(go list -m -f '{{.Dir}}' "$1")
	(cd "$folder" && find . \( -name testdata -o -name 'example*' -o -name cmd \) -prune -o -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) -print) | sort >"$scratch/files"
	[ -s "$scratch/files" ] || fail "the module $1 has no licence file, so it may not be shipped"
	while read -r file; do
		section "$1 $2: ${file#./}" "$folder/$file"
	done <"$scratch/files"
}

: >"$scratch/linked"
for path; do
	[ -d "$path" ] || go version -m "$path" >>"$scratch/linked"
done
awk '$1 == "dep" { print $2, $3 }' "$scratch/linked" | sort -u >"$scratch/modules"
[ -s "$scratch/modules" ] || fail "no Go program is among: $*"

echo "PDT Desk holds the work of others, under the licences below. SQLite is in the public domain."
# Some systems move Go's licence elsewhere. Its own modules carry the same text.
file=$(go env GOROOT)/LICENSE
[ -f "$file" ] || file=$(go list -m -f '{{.Dir}}' golang.org/x/sys)/LICENSE
section "The Go runtime and standard library" "$file"
section "The font Droid Sans Fallback" internal/assets/font/LICENSE.txt
while read -r name number; do
	module "$name" "$number"
done <"$scratch/modules"
for path; do
	[ ! -d "$path" ] || find "$path/" -type f \( -iname '*.txt' -o -iname 'licen[cs]e*' -o -iname 'copying*' \) | sort |
		while read -r file; do
			section "$(basename "$file" .txt)" "$file"
		done
done
