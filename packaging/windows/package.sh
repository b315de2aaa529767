#!/bin/sh
# Usage: package.sh VERSION [DLLS]
# Writes the installer and the portable zip to dist/, on Debian or Ubuntu or under MSYS2. Both carry
# every DLL in the folder DLLS, and the licences that lie there as text files.
set -eu
. packaging/common.sh

take_version "${1:?usage: package.sh VERSION [DLLS]}"
dlls=${2-}
make_scratch
name=pdtdesk-$version-windows-amd64
tree=$scratch/$name
mkdir -p "$tree" dist

if [ "$(go env GOHOSTOS)" = windows ]; then
	tools='' native=$(cygpath -m "$scratch") libraries=''
	set -- "$MINGW_PREFIX/share/licenses/crt"
else
	tools=x86_64-w64-mingw32- native=$scratch portaudio=$PWD/build/portaudio-windows
	libraries="\"-L$portaudio/lib\""
	packaging/portaudio.sh windows "$portaudio"
	export PKG_CONFIG_LIBDIR="$portaudio/lib/pkgconfig"
	mkdir "$scratch/runtime"
	cp /usr/share/doc/mingw-w64-common/copyright "$scratch/runtime/The mingw-w64 runtime.txt"
	set -- "$portaudio" "$scratch/runtime"
fi

add_dlls() {
	[ -d "$dlls" ] || fail "DLLS names $dlls, which is not a folder"
	[ -n "$(find "$dlls/" -maxdepth 1 -iname '*.dll' -print -exec cp {} "$tree" \;)" ] || fail "there is no DLL in $dlls"
	[ -n "$(find "$dlls/" -iname '*.txt' -o -iname 'licen[cs]e*' -o -iname 'copying*')" ] ||
		say "warning: $dlls holds no licence; add each library's as a text file before you pass the packages on"
	for file in "$tree"/*.[dD][lL][lL]; do
		"${tools}objdump" -f "$file" 2>/dev/null | grep -q pei-x86-64 || fail "$dlls/$(basename "$file") is not a 64-bit Windows library"
		need_imports "$file"
	done
}

# Windows has no DLL of these names, and would say only that the file which needs one does not load.
need_imports() {
	for import in $("${tools}objdump" -p "$1" | awk '/DLL Name:/ && tolower($3) ~ /^(lib|pthread|portaudio)/ { print $3 }'); do
		[ -n "$(find "$tree" -iname "$import")" ] || fail "$(basename "$1") needs $import; add it to the folder that DLLS names"
	done
}

draw_icon() {
	for size in 16 24 32 48 256; do
		rsvg-convert -w $size -h $size -o "$scratch/icon-$size.png" packaging/pdtdesk.svg
	done
	icotool -c -o "$scratch/pdtdesk.ico" "$scratch"/icon-??.png -r "$scratch/icon-256.png"
}

# build_exe PROGRAM [LINKER FLAGS]
build_exe() {
	sed -e "s/@PROGRAM@/$1/" -e "s/@VERSION@/$version/" -e "s/@NUMBERS@/$(echo "$release" | tr . ,),0/" \
		packaging/windows/resources.rc.in >"$scratch/$1.rc"
	(cd "$scratch" && "${tools}windres" "$1.rc" "$1.o")
	GOOS=windows GOARCH=amd64 CC=${tools}gcc build_program "$1" "$tree/$1.exe" "${2-} -extldflags '\"$native/$1.o\" $libraries'"
	need_imports "$tree/$1.exe"
}

if [ -n "$dlls" ]; then
	add_dlls
	set -- "$@" "$dlls"
fi
draw_icon
build_exe pdtctl
build_exe pdtdesk "-H windowsgui"
copy_documents "$tree" "$tree/pdtdesk.exe" "$tree/pdtctl.exe" "$@"

cp packaging/windows/installer.nsi "$scratch"
dist=$PWD/dist
cd "$scratch"
# shellcheck disable=SC2016 # INSTDIR is a variable of NSIS
find "$name" -mindepth 1 -depth \( -type d -printf 'RMDir "$INSTDIR/%P"\n' -o -printf 'Delete "$INSTDIR/%P"\n' \) | tr / '\134' >remove.nsh
# makensis reads file names in the locale's encoding.
LC_ALL=C.UTF-8 quietly makensis -WX -INPUTCHARSET UTF8 "-DVERSION=$version" "-DRELEASE=$release" "-DNAME=$name" installer.nsi
zip -qr "$name.zip" "$name"
mv "$name-setup.exe" "$name.zip" "$dist"
