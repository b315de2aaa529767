# shellcheck shell=sh
# What the scripts under packaging/ share. They all run from the top of the checkout.

say() { echo "$0: $*" >&2; }

fail() {
	say "$@"
	exit 1
}

# make_scratch sets scratch to a folder that lasts as long as the script. A script may redefine
# tidy_up, to undo anything else.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'tidy_up || true; rm -rf "$scratch"' EXIT
	trap 'exit 1' INT TERM
}

tidy_up() { :; }

# quietly shows a command's output only if it fails.
quietly() {
	"$@" >"$scratch/output" 2>&1 || {
		cat "$scratch/output" >&2
		return 1
	}
}

# take_version sets version, and release to its three numbers alone.
take_version() {
	version=${1#v}
	# Packages need three numbers first, so any other name follows zeroes.
	echo "$version" | grep -Eqx '[0-9]+\.[0-9]+\.[0-9]+([+~][0-9A-Za-z.+~]+)?' ||
		version=0.0.0+$(printf %s "$1" | tr -c '0-9A-Za-z' .)
	# shellcheck disable=SC2034 # for the callers
	release=${version%%[+~]*}
}

# build_program NAME FILE [LINKER FLAGS] builds for release: stripped, and with no path of this machine.
build_program() {
	say "building $(basename "$2")"
	CGO_ENABLED=1 go build -trimpath -ldflags "-s -w -X pdtdesk/app/internal/version.Version=$version ${3-}" -o "$2" "./app/cmd/$1"
}

# copy_documents FOLDER PROGRAM... adds the manual, which must read with no network, and the licences.
copy_documents() {
	folder=$1
	shift
	mkdir -p "$folder"
	cp -R README.md README.zh.md LICENSE docs "$folder"
	packaging/licences.sh "$@" >"$folder/THIRD-PARTY-LICENCES.txt"
}
