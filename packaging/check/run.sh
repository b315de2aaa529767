#!/bin/sh
# Usage: run.sh VERSION [CHECK...]
# Runs the checks in this folder on the packages in dist/, each on a virtual screen.
set -eu
. packaging/common.sh

take_version "${1:?usage: run.sh VERSION [CHECK...]}"
shift
[ $# -gt 0 ] || set -- deb archives source windows
(cd dist && sha256sum --quiet -c SHA256SUMS)
for check; do
	[ -x "packaging/check/$check.sh" ] || fail "there is no check named $check; there are deb, archives, source and windows"
	xvfb-run -a -n 81 -s '-screen 0 1366x768x24 -noreset' "packaging/check/$check.sh" "$version" ||
		fail "the check $check failed"
done
echo "Every check passed. The screenshots are in build/screenshots."
