#!/bin/sh
# Usage: setup.sh cli|window|test|bench|lint|ci|package-linux|package-windows|check-packages
# Installs whatever is missing for that job on Debian or Ubuntu: system packages, and Go.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
toolchain=go1.27.3

cli="gcc libc6-dev ca-certificates"
window="$cli pkg-config libgl-dev libx11-dev libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev"
window="$window libxxf86vm-dev libgl1-mesa-dri portaudio19-dev"
# Loaded at run time. Codec2's own package is named for its version, which differs between releases.
window="$window libcodec2-dev libspeexdsp1 libasound2-plugins"
tests="xvfb xdotool dsdcc pulseaudio pulseaudio-utils espeak-ng tshark erlang-asn1"
sources="dpkg-dev make binutils"
screen="xvfb xauth xdotool imagemagick"

say() { echo "setup: $*" >&2; }

fail() {
	say "$@"
	exit 1
}

has() { command -v "$1" >/dev/null; }

apt_get() {
	set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 -o Dpkg::Use-Pty=0 "$@"
	if [ "$(id -u)" -eq 0 ]; then
		"$@" </dev/null >&2
	else
		has sudo && sudo "$@" </dev/null >&2
	fi
}

# install_packages takes the names as one string.
install_packages() {
	if ! has apt-get || ! has dpkg-query; then
		say "there is no apt here. If the build fails, install this system's equivalents of: $1"
		return
	fi
	wanted=$1
	set --
	for package in $wanted; do
		dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || set -- "$@" "$package"
	done
	[ $# -gt 0 ] || return 0

	say "installing $*"
	# One unreachable source fails the update, though the others may hold all that is needed.
	apt_get update || true
	apt_get install -y --no-install-recommends "$@" ||
		fail "cannot install the missing packages. As root, run: apt-get install $*"
}

# The distribution's Go is too old to build with, but any Go can fetch and verify a newer one,
# which is published as a module.
install_go() {
	has go || ! has apt-get || install_packages golang-go
	has go || fail "Go is missing. Install the version that go.mod names, or a later one."
	module=golang.org/toolchain@v0.0.1-$toolchain.$(cd / && go env GOHOSTOS)-$(cd / && go env GOHOSTARCH)

	say "installing $toolchain in .tools/go"
	mkdir -p "$root/.tools"
	scratch=$(mktemp -d "$root/.tools/download.XXXXXX")
	trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
	trap 'exit 1' INT TERM
	(cd / && GO111MODULE=on GOTOOLCHAIN=local GOFLAGS=-mod=mod GOPATH=$scratch GOMODCACHE=$scratch/pkg/mod go mod download "$module") ||
		fail "cannot download $module. Check the network, or install Go yourself."

	# A module can hold neither execute bits nor nested go.mod files, so both are put back.
	unpacked=$scratch/pkg/mod/$module
	chmod -R u+w "$unpacked"
	chmod -R +x "$unpacked/bin" "$unpacked/pkg/tool"
	find "$unpacked" -name _go.mod | while read -r file; do
		cp "$file" "${file%_go.mod}go.mod"
	done
	rm -rf "$root/.tools/go"
	mv "$unpacked" "$root/.tools/go"
}

case ${1-} in
cli) install_packages "$cli" ;;
window) install_packages "$window" ;;
test) install_packages "$window $tests" ;;
bench) install_packages "$cli g++ libdsdcc-dev libliquid-dev" ;;
lint) install_packages "$window shellcheck" ;;
ci) install_packages "$window $tests shellcheck make" ;;
package-linux) install_packages "$window $sources libasound2-dev" ;;
package-windows) install_packages "$cli $sources pkg-config gcc-mingw-w64-x86-64-win32 nsis librsvg2-bin icoutils zip" ;;
check-packages) install_packages "$screen git lintian rpm man-db desktop-file-utils unzip wine wine64" ;;
*) fail "usage: $0 cli|window|test|bench|lint|ci|package-linux|package-windows|check-packages" ;;
esac

"$root/scripts/with-go.sh" true 2>/dev/null || install_go
