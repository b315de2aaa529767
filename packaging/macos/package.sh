#!/bin/sh
# Usage: package.sh VERSION
# Writes PDT Desk.app, with Homebrew's libraries, in a .dmg to dist/. UNTRIED: it has never met a Mac.
# SIGNING_IDENTITY names a certificate; without one the signature is ad hoc.
set -eu
. packaging/common.sh

take_version "${1:?usage: package.sh VERSION}"
[ "$(uname -s)" = Darwin ] || fail "the macOS package can be built only on a Mac"
formulae="portaudio codec2 speexdsp librtlsdr libusb"
for formula in $formulae pkgconf librsvg; do
	brew list "$formula" >/dev/null 2>&1 || fail "$formula is missing; run: brew install $formulae pkgconf librsvg"
done
make_scratch
app="$scratch/image/PDT Desk.app"
programs=$app/Contents/MacOS frameworks=$app/Contents/Frameworks resources=$app/Contents/Resources
mkdir -p "$programs" "$frameworks" "$resources/zh-Hans.lproj" "$scratch/licences" "$scratch/pdtdesk.iconset" dist

# relink points a file at the bundle's copies of the Homebrew libraries that it needs, and carries those too.
relink() {
	otool -L "$1" | awk -v brew="$(brew --prefix)/" 'NR > 1 && index($1, brew) == 1 { print $1 }' | while read -r needed; do
		carry "$needed"
		install_name_tool -change "$needed" "@executable_path/../Frameworks/$(basename "$needed")" "$1"
	done
}

carry() (
	copy=$frameworks/$(basename "$1")
	[ ! -f "$copy" ] || exit 0
	install -m 755 "$1" "$copy"
	install_name_tool -id "@executable_path/../Frameworks/$(basename "$1")" "$copy"
	relink "$copy"
)

for program in pdtdesk pdtctl; do
	build_program $program "$programs/$program" "-extldflags -Wl,-headerpad_max_install_names"
	relink "$programs/$program"
done
for library in codec2 speexdsp rtlsdr; do
	carry "$(brew --prefix)/lib/lib$library.dylib"
done

for formula in $formulae; do
	licences=$(find "$(brew --prefix "$formula")/" -maxdepth 1 \( -iname 'licen[cs]e*' -o -iname 'copying*' \) -exec cat {} +)
	[ -n "$licences" ] || fail "Homebrew's $formula has no licence file, so it may not be shipped"
	{
		echo "Built from the source of the Homebrew formula $(brew list --versions "$formula")."
		cat packaging/source-offer.txt
		printf '%s\n' "$licences"
	} >"$scratch/licences/$formula.txt"
done
copy_documents "$resources" "$programs/pdtdesk" "$programs/pdtctl" "$scratch/licences"

for size in 16 32 128 256 512; do
	rsvg-convert -w $size -h $size -o "$scratch/pdtdesk.iconset/icon_${size}x$size.png" packaging/pdtdesk.svg
	rsvg-convert -w $((2 * size)) -h $((2 * size)) -o "$scratch/pdtdesk.iconset/icon_${size}x$size@2x.png" packaging/pdtdesk.svg
done
iconutil -c icns -o "$resources/pdtdesk.icns" "$scratch/pdtdesk.iconset"
# Homebrew's libraries are built for the system that they are installed on.
sed -e "s/@RELEASE@/$release/" -e "s/@SYSTEM@/$(sw_vers -productVersion | cut -d . -f 1).0/" \
	packaging/macos/Info.plist.in >"$app/Contents/Info.plist"
cp packaging/macos/zh-Hans.strings "$resources/zh-Hans.lproj/InfoPlist.strings"

# What is inside is signed first, since the bundle's signature covers it.
for file in "$frameworks"/* "$programs/pdtctl" "$app"; do
	codesign --force --options runtime --entitlements packaging/macos/entitlements.plist --sign "${SIGNING_IDENTITY:--}" "$file"
done
codesign --verify --deep --strict "$app"
quietly "$programs/pdtdesk" --version

ln -s /Applications "$scratch/image/Applications"
quietly hdiutil create -ov -volname "PDT Desk" -srcfolder "$scratch/image" -format UDZO "dist/pdtdesk-$version-macos-$(go env GOARCH).dmg"
