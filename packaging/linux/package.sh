#!/bin/sh
# Usage: package.sh VERSION NFPM
# Writes the .deb, the .rpm and the tarball to dist/.
set -eu
. packaging/common.sh

take_version "${1:?usage: package.sh VERSION NFPM}"
nfpm=${2:?give the path of NFPM}
arch=$(go env GOARCH)
# The formats demand an address. The project has none, so this one is reserved never to exist.
maintainer=${MAINTAINER:-PDT Desk <pdtdesk@packages.invalid>}
umask 022
make_scratch

portaudio=$PWD/build/portaudio-linux libraries=$PWD/build/libraries-linux dist=$PWD/dist
packaging/portaudio.sh linux "$portaudio"
packaging/linux/libraries.sh "$libraries"
build_program pdtctl "$scratch/built/pdtctl"
build_program pdtdesk "$scratch/built/pdtdesk" "-extldflags '\"-L$portaudio/lib\" -lasound -lm'"
if objdump -p "$scratch/built/pdtdesk" | grep -q 'NEEDED.*portaudio'; then
	fail "pdtdesk was linked with the system's PortAudio, which users may lack"
fi

packaging/linux/install.sh "$scratch/built" "$scratch" /usr "$portaudio" "$libraries"
install -D -m 644 -t "$scratch/usr/lib/pdtdesk" "$libraries"/*.so.*
install -m 644 packaging/linux/copyright "$scratch"
printf 'pdtdesk (%s) stable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
	"$version" "$version" "$maintainer" "$(date -uR)" | gzip -9n >"$scratch/changelog.gz"
cp packaging/linux/nfpm.yaml "$scratch"

mkdir -p "$dist"
cd "$scratch"
glibc=$(objdump -T usr/bin/* usr/lib/pdtdesk/* | grep -o 'GLIBC_[0-9.]*[0-9]' | sort -uV | tail -n 1)
export ARCH="$arch" VERSION="$version" MAINTAINER="$maintainer" GLIBC="${glibc#GLIBC_}"
quietly "$nfpm" package -p deb -t "$dist"
quietly "$nfpm" package -p rpm -t "$dist"
name=pdtdesk-$version-linux-$arch
mv usr "$name"
tar --owner=0 --group=0 --sort=name -czf "$dist/$name.tar.gz" "$name"
