#!/bin/sh
# Usage: uninstall.sh PREFIX
# Removes what install.sh or the tarball put there, and no user's data.
set -eu

cd "${1:?usage: uninstall.sh PREFIX}"
for program in pdtdesk pdtctl; do
	rm -f "bin/$program" "share/man/man1/$program.1.gz" "share/bash-completion/completions/$program" \
		"share/zsh/site-functions/_$program" "share/fish/vendor_completions.d/$program.fish"
done
rm -f share/man/man1/pdtctl-*.1.gz share/applications/pdtdesk.desktop \
	share/icons/hicolor/scalable/apps/pdtdesk.svg lib/udev/rules.d/60-pdtdesk.rules
rm -rf share/doc/pdtdesk lib/pdtdesk
