#!/bin/sh
# Usage: archives.sh VERSION
# Runs the tarball where it is unpacked, and the .rpm from a root of its own.
set -eu
. packaging/check/common.sh

mkdir "U 盘"
tar -xzf "$root/dist/pdtdesk-$version-linux-"*.tar.gz -C "U 盘" --strip-components 1
check_tree tarball "$scratch/U 盘"
check_documents "U 盘/share/doc/pdtdesk" PortAudio libcodec2 librtlsdr libspeexdsp

# The dependencies go unchecked, since no rpm has installed this system's libraries.
quietly rpm --root "$scratch/rpm" --nodeps -i "$root/dist/pdtdesk-$version-"*.rpm
check_tree rpm "$scratch/rpm/usr"
quietly rpm --root "$scratch/rpm" --nodeps -e pdtdesk
[ -z "$(find rpm/usr -type f -path '*pdt*')" ] || fail "the .rpm leaves files behind"
passed "rpm: it is removed again"
