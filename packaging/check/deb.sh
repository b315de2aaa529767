#!/bin/sh
# Usage: deb.sh VERSION
# Lints the .deb, installs it on this machine, runs it and removes it again.
set -eu
. packaging/check/common.sh

deb=$root/dist/pdtdesk_${version}_$(dpkg --print-architecture).deb
[ "$(id -u)" -eq 0 ] || fail "installing the .deb needs root"
! dpkg -s pdtdesk >/dev/null 2>&1 || fail "pdtdesk is installed already, and this check would remove it"

lintian --allow-root --fail-on error "$deb" || fail "lintian finds an error"
passed "deb: lintian finds no error"

tidy_up() {
	close_window
	quietly dpkg --purge pdtdesk
}
# Some small systems are set to leave out manuals.
quietly dpkg --path-include '/usr/share/*' -i "$deb"
expect "$version" /usr/bin/pdtctl --version
check_tree deb /usr
check_documents /usr/share/doc/pdtdesk PortAudio libcodec2 librtlsdr libspeexdsp

quietly dpkg --purge pdtdesk
for path in /usr/bin/pdtdesk /usr/bin/pdtctl /usr/lib/pdtdesk /usr/share/doc/pdtdesk; do
	[ ! -e $path ] || fail "$path is left behind"
done
passed "deb: it is removed again"
