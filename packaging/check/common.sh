# shellcheck shell=sh
# What the checks share. Each leaves the checkout, and works with a home folder of its own.
. packaging/common.sh

version=${1:?give the VERSION} root=$PWD window_process=
export LC_ALL=C.UTF-8
make_scratch
mkdir -p build/screenshots "$scratch/home"
cd "$scratch" || exit

passed() { echo "ok: $*"; }

as_user() { exec env -u XDG_CONFIG_HOME -u XDG_CACHE_HOME HOME="$scratch/home" "$@"; }

# await WHAT COMMAND... tries for two minutes, which a slow machine needs.
await() {
	what=$1
	shift
	for _ in $(seq 120); do
		! "$@" >/dev/null 2>&1 || return 0
		sleep 1
	done
	fail "gave up waiting for $what"
}

# expect TEXT COMMAND... demands that the command succeeds and prints the text.
expect() {
	text=$1
	shift
	quietly "$@" || fail "this failed: $*"
	grep -qF -- "$text" "$scratch/output" || fail "\"$text\" is not in the output of $*: $(head -c 2000 "$scratch/output")"
}

has_window() { xdotool search --onlyvisible --name 'PDT Desk$'; }

# is_drawn tells a window with plots and text from a blank one.
is_drawn() {
	import -window root "$root/build/screenshots/$1.png"
	[ "$(identify -format %k "$root/build/screenshots/$1.png")" -gt 500 ]
}

has_logged() { "$1" log search --json --kind "$2" | grep -q "\"event\":\"$2\""; }

close_window() {
	[ -z "$window_process" ] || {
		kill "$window_process"
		wait "$window_process" || true
	}
	window_process=
}

tidy_up() { close_window; }

installed_pdtctl() { (as_user "$prefix/bin/pdtctl" "$@"); }

# check_tree NAME PREFIX runs the demo in both programs, and looks for what goes with them.
check_tree() {
	prefix=$2
	expect '"event":"message"' installed_pdtctl decode --json demo
	rm -rf "$scratch/home/.config"
	as_user "$prefix/bin/pdtdesk" demo &
	window_process=$!
	await "the window" has_window
	await "the window to log a message of the demo" has_logged installed_pdtctl message
	await "the window to be drawn" is_drawn "$1"
	close_window

	desktop-file-validate "$prefix/share/applications/pdtdesk.desktop"
	expect --screen man -l "$prefix/share/man/man1/pdtdesk.1.gz"
	expect --profile man -l "$prefix/share/man/man1/pdtctl-decode.1.gz"
	expect decode installed_pdtctl __complete dec
	for program in pdtdesk pdtctl; do
		expect __complete cat "$prefix/share/bash-completion/completions/$program"
	done
	expect 2838 cat "$prefix/lib/udev/rules.d/60-pdtdesk.rules"
	expect '<svg' cat "$prefix/share/icons/hicolor/scalable/apps/pdtdesk.svg"
	passed "$1: both programs run the demo, with a desktop entry, icon, udev rule, man pages and completion"
}

# check_documents FOLDER WORK... looks for the manual, and for a licence of each work.
check_documents() {
	folder=$1
	shift
	[ -s "$folder/docs/install.zh.md" ] || fail "$folder lacks the manual"
	for work in fyne.io/fyne/v2 github.com/mattn/go-sqlite3 "The font Droid" "$@"; do
		grep -qF "======== $work" "$folder/THIRD-PARTY-LICENCES.txt" || fail "$folder lacks the licence of $work"
	done
}
