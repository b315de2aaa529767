#!/bin/sh
# Usage: libraries.sh FOLDER
# Gathers the optional libraries from this Debian or Ubuntu, with their licences, and installs none.
set -eu
. packaging/common.sh

folder=${1:?usage: libraries.sh FOLDER}
[ ! -d "$folder" ] || exit 0
make_scratch
mkdir "$scratch/gathered"

for library in libcodec2 libspeexdsp librtlsdr; do
	# The package is named for its version, which differs between releases.
	package=$(apt-cache depends "$library-dev" | awk -v name="^$library" '$1 == "Depends:" && $2 ~ name { print $2; exit }')
	[ -n "$package" ] || fail "apt knows no $library-dev; run apt-get update"
	(cd "$scratch" && quietly apt-get download "$package") || fail "cannot download $package; check the network"
	deb=$(echo "$scratch/$package"_*.deb) tree=$scratch/$package
	dpkg-deb -x "$deb" "$tree"
	file=$(find "$tree" -type f -name "$library.so.*")
	cp "$file" "$scratch/gathered/$(objdump -p "$file" | awk '$1 == "SONAME" { print $2 }')"

	copyright=$tree/usr/share/doc/$package/copyright
	{
		# shellcheck disable=SC2016 # these are dpkg's variables
		dpkg-deb -W --showformat 'Built from the source package ${source:Package} ${source:Version} of ' "$deb"
		sed -n 's/^PRETTY_NAME="\(.*\)"/\1./p' /etc/os-release
		cat packaging/source-offer.txt "$copyright"
		# Other systems lack the folder of common licences that it refers to.
		grep -o '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$copyright" | sort -u | xargs -r cat
	} >"$scratch/gathered/$library.txt"
done
mkdir -p "$(dirname "$folder")"
mv "$scratch/gathered" "$folder"
