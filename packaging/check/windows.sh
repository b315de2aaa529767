#!/bin/sh
# Usage: windows.sh VERSION
# Installs, runs, upgrades and uninstalls under a Wine of its own, and runs the portable zip.
set -eu
. packaging/check/common.sh

name=pdtdesk-$version-windows-amd64
setup=$root/dist/$name-setup.exe
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
drive=$WINEPREFIX/drive_c
program="$drive/Program Files/PDT Desk" data=$drive/users/$(id -un)/AppData/Roaming/pdtdesk
key='HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\pdtdesk'
shortcut="$drive/ProgramData/Microsoft/Windows/Start Menu/Programs/PDT Desk.lnk"

# This ends only the programs of WINEPREFIX.
tidy_up() { wineserver -k; wineserver -w; }
pdtctl() { wine "$program/pdtctl.exe" "$@"; }
has_no_window() { ! has_window; }
is_gone() { [ ! -e "$1" ]; }
is_unlisted() { ! wine reg query "$key"; }
data_sums() { find "$data" -type f -exec sha256sum {} + | sort; }

quietly wine wineboot --init
quietly wine winecfg -v win10
[ -e "$drive/windows/system32/bcryptprimitives.dll" ] ||
	x86_64-w64-mingw32-gcc -shared -o "$drive/windows/system32/bcryptprimitives.dll" "$root/packaging/check/processprng.c"

quietly wine "$setup" /S
expect "$version" pdtctl --version
expect "$version" wine reg query "$key" /v DisplayVersion
[ -f "$shortcut" ] || fail "there is no shortcut in the Start menu"
expect "Windows GUI" x86_64-w64-mingw32-objdump -p "$program/pdtdesk.exe"
expect "type=group_icon" wrestool -l "$program/pdtdesk.exe"
wrestool -x --raw --type=version "$program/pdtdesk.exe" >version.bin
expect "$version" strings -el version.bin
check_documents "$program" PortAudio
passed "windows: it installs, with no console, an icon and a version"

mkdir "$drive/录音 资料"
captures=$root/../shared/captures
if [ -d "$captures" ]; then
	for part in data meta; do
		cp "$captures/dmr_call_48k.sigmf-$part" "$drive/录音 资料/现场通话.sigmf-$part"
	done
	kind=real heard='"src":12345678'
else
	quietly pdtctl sim --iq 'C:\录音 资料\现场通话.sigmf-meta' demo
	kind="simulated (the outside recordings are absent)" heard='"event":"call"'
fi
recording='C:\录音 资料\现场通话.sigmf-meta' log='C:\录音 资料\日志.db'
expect "$heard" pdtctl decode --json --db "$log" --report 'C:\录音 资料\报告.html' "$recording"
passed "windows: it decodes a $kind recording from a path with Chinese characters"

# Each of these renames over a file, the second time, which Windows refuses while that is open.
for _ in 1 2; do
	quietly pdtctl log export --db "$log" 'C:\录音 资料\导出.xlsx'
	quietly pdtctl log backup --db "$log" 'C:\录音 资料\备份.db'
	quietly pdtctl log restore --db "$log" 'C:\录音 资料\备份.db'
done
expect "$heard" pdtctl log search --json --db "$log" --kind call
passed "windows: it exports, backs up and restores the log"

if [ -z "$(find "$program" -iname '*rtlsdr.dll')" ]; then
	! pdtctl decode rtlsdr://0 >missing 2>&1 || fail "a dongle opens with no driver"
	expect rtlsdr.dll cat missing
	passed "windows: it names the DLL that a dongle needs"
fi

wine "$program/pdtdesk.exe" --lang zh "$recording" &
await "the window" has_window
await "the window to log the call" has_logged pdtctl call
await "the window to be drawn" is_drawn windows
! wine "$setup" /S || fail "the installer writes over a running program"
quietly wine taskkill /im pdtdesk.exe
await "the window to close" has_no_window
wait $! || fail "the window ended with an error"
passed "windows: the window plays it into the user's log, and the installer waits for it to close"

echo mine >"$program/我的.txt"
[ -s "$data/log.db" ] || fail "there is no log in $data"
before=$(data_sums)
quietly wine "$setup" /S
expect "$version" pdtctl --version
quietly wine "$program/uninstall-pdtdesk.exe" /S
await "the uninstaller" is_unlisted
await "the uninstaller to remove itself" is_gone "$program/uninstall-pdtdesk.exe"
is_gone "$shortcut" || fail "the shortcut is left behind"
[ "$(ls -A "$program")" = 我的.txt ] || fail "only the user's file should be left, but there is: $(ls -A "$program")"
[ "$(data_sums)" = "$before" ] || fail "the user's data has changed"
passed "windows: it upgrades and uninstalls, and the user's data is unchanged"

unzip -q "$root/dist/$name.zip" -d "$drive/U 盘"
program="$drive/U 盘/$name"
expect "$heard" pdtctl log search --json --kind call
expect --screen wine "$program/pdtdesk.exe" --help
passed "windows: the portable zip runs, and reads the same log"
