#!/bin/sh
# Usage: install.sh PROGRAMS DESTDIR PREFIX [FOLDER...]
# Installs the programs in the folder PROGRAMS, with all that goes with them. The packages are made
# from the same tree. Each FOLDER holds more licences.
set -eu
. packaging/common.sh

[ $# -ge 3 ] || fail "usage: install.sh PROGRAMS DESTDIR PREFIX [FOLDER...]"
programs=$1 destdir=$2 prefix=$3
shift 3
case $prefix in
/*) ;;
*) prefix=$PWD/$prefix ;;
esac
umask 022
make_scratch
tree=$scratch/tree

# put FILE writes standard input into the tree.
put() {
	mkdir -p "$tree/$(dirname "$1")"
	cat >"$tree/$1"
}

for program in pdtdesk pdtctl; do
	put "bin/$program" <"$programs/$program"
	for place in "bash bash-completion/completions/$program" "zsh zsh/site-functions/_$program" "fish fish/vendor_completions.d/$program.fish"; do
		"$programs/$program" completion "${place% *}" >"$scratch/completion"
		put "share/${place#* }" <"$scratch/completion"
	done
done

# The help names the default data folder, which must not be that of the user who builds.
env -u XDG_CONFIG_HOME HOME="~" "$programs/pdtdesk" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e 's/^/\\\&/' >"$scratch/help"
sed -e "/^@HELP@\$/{r $scratch/help" -e 'd;}' packaging/linux/pdtdesk.1.in | put share/man/man1/pdtdesk.1
"$programs/pdtctl" man-pages "$tree/share/man/man1"
gzip -9n "$tree"/share/man/man1/*.1

if [ "$(uname -s)" = Linux ]; then
	# The desktop's own PATH holds only the usual prefixes.
	case $prefix in
	/usr | /usr/local) command=pdtdesk icon=pdtdesk ;;
	*) command=\"$prefix/bin/pdtdesk\" icon=$prefix/share/icons/hicolor/scalable/apps/pdtdesk.svg ;;
	esac
	{
		cat packaging/linux/pdtdesk.desktop.in
		printf 'Exec=%s %%f\nIcon=%s\n' "$command" "$icon"
	} | put share/applications/pdtdesk.desktop
	put share/icons/hicolor/scalable/apps/pdtdesk.svg <packaging/pdtdesk.svg
	put lib/udev/rules.d/60-pdtdesk.rules <packaging/linux/60-pdtdesk.rules
fi
copy_documents "$tree/share/doc/pdtdesk" "$programs/pdtdesk" "$programs/pdtctl" "$@"

# install replaces a program that is running, and leaves the folders that exist as they are.
(cd "$tree" && find . -type f) | while read -r file; do
	target=$destdir$prefix/${file#./} mode=644
	case $file in ./bin/*) mode=755 ;; esac
	{ mkdir -p "$(dirname "$target")" && install -m $mode "$tree/$file" "$target"; } ||
		fail "cannot write $target; run this as root, or name another PREFIX"
done
