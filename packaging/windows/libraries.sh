#!/bin/sh
# Usage: libraries.sh FOLDER
# Gathers PortAudio and the optional DLLs under MSYS2, with their licences. UNTRIED: it has never met Windows.
set -eu
. packaging/common.sh

folder=${1:?usage: libraries.sh FOLDER}
[ -n "${MINGW_PREFIX-}" ] || fail "run this in the MINGW64 shell of MSYS2"
mkdir -p "$folder"

# carry copies a DLL, and each one of MSYS2's that it needs.
carry() (
	[ -f "$1" ] || fail "$1 is missing; install its package with pacman"
	[ ! -f "$folder/$(basename "$1")" ] || exit 0
	cp "$1" "$folder"
	package=$(pacman -Qqo "$1")
	{
		echo "Built from the MSYS2 source package $(pacman -Q "$package")."
		LC_ALL=C pacman -Qi "$package" | grep -E '^(Licenses|URL) '
		cat packaging/source-offer.txt
		pacman -Qql "$package" | grep '/share/licenses/.*[^/]$' | xargs -r cat
	} >"$folder/${package#"$MINGW_PACKAGE_PREFIX"-}.txt"
	for import in $(objdump -p "$1" | awk '/DLL Name:/ { print $3 }' | tr -d '\r'); do
		[ ! -f "$MINGW_PREFIX/bin/$import" ] || carry "$MINGW_PREFIX/bin/$import"
	done
)

for library in portaudio codec2 speexdsp rtlsdr; do
	set -- "$MINGW_PREFIX/bin/lib$library"*.dll
	carry "$1"
done
