#!/bin/sh
# Usage: portaudio.sh linux|windows FOLDER
# Builds PortAudio as a static library, from the source package of this Debian or Ubuntu. The window
# cannot start without it, and neither Windows nor a stock Linux desktop has it, so it is linked in.
set -eu
. packaging/common.sh

system=${1:?usage: portaudio.sh linux|windows FOLDER} prefix=${2:?give the FOLDER}
[ ! -f "$prefix/lib/libportaudio.a" ] || exit 0
command -v apt-get >/dev/null || fail "PortAudio's source comes from apt; build the packages on Debian or Ubuntu"
make_scratch

# apt checks the source's signature. With lists of its own, it leaves the system's as they are.
fetch_source() {
	mkdir -p lists/partial parts cache
	# shellcheck disable=SC2016 # these are apt's variables
	apt-get indextargets --format '$(ORIGIN) $(REPO_URI) $(RELEASE) $(COMPONENT)' |
		awk '$1 ~ /^(Debian|Ubuntu)$/ && $4 ~ /^(main|universe)$/ { print "deb-src", $2, $3, $4 }' | sort -u >sources.list
	set -- -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o "Dir::Etc::SourceParts=$PWD/parts" \
		-o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" -o "APT::Sandbox::User=$(id -un)"
	apt-get "$@" update && apt-get "$@" source portaudio19
}

# PortAudio 19.6 includes the WASAPI headers only for Microsoft's compiler, though mingw-w64 has them too.
use_mingw_headers() {
	file=src/hostapi/wasapi/pa_win_wasapi.c only_microsoft='^#if defined(_MSC_VER) && (_MSC_VER >= 1400)[[:space:]]*$'
	grep -q "$only_microsoft" $file || return 0
	sed -i -e "s/$only_microsoft/#if 1/" -e 's/<Avrt/<avrt/' -e 's/<Audioclient/<audioclient/' \
		-e 's/<functiondiscoverykeys.h>/<functiondiscoverykeys_devpkey.h>/' $file
	rm -r src/hostapi/wasapi/mingw-include
}

say "building PortAudio for $system"
cd "$scratch"
quietly fetch_source || fail "cannot fetch the source package portaudio19; check the network, and run apt-get update"
cd portaudio19-*/
if [ "$system" = windows ]; then
	use_mingw_headers
	set -- --host=x86_64-w64-mingw32 --with-winapi=wmme,wasapi
else
	# PulseAudio and PipeWire are reached through ALSA. JACK would be one more library to install.
	set -- --with-alsa --without-jack --without-oss --with-pic
fi
quietly ./configure --prefix="$prefix" --disable-shared "$@"
[ "$system" = windows ] || grep -q PA_USE_ALSA=1 Makefile || fail "ALSA's headers are missing; install libasound2-dev"
quietly make -j 2 lib/libportaudio.la
mkdir -p "$prefix/include" "$prefix/lib/pkgconfig"
cp include/portaudio.h "$prefix/include"
cp LICENSE.txt "$prefix/PortAudio.txt"
cp portaudio-2.0.pc "$prefix/lib/pkgconfig"
cp lib/.libs/libportaudio.a "$prefix/lib"
