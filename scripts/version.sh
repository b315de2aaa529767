#!/bin/sh
# Prints the version from git, in a form that deb, rpm and Windows all take and sort alike:
# 1.2.0 at the tag v1.2.0, 1.2.0~rc1 at v1.2.0-rc1, 1.2.0+3.gabc1234 three commits after,
# and 0.0.0+N.gabc1234 before any tag. Uncommitted changes add "dirty".
set -eu

cd "$(dirname "$0")/.."
if [ ! -e .git ] || ! commit=$(git rev-parse --short HEAD 2>/dev/null); then
	echo 0.0.0+unknown
	exit
fi
if tag=$(git describe --tags --abbrev=0 --match 'v[0-9]*.[0-9]*.[0-9]*' 2>/dev/null); then
	version=$(echo "${tag#v}" | tr - '~')
	count=$(git rev-list --count "$tag..HEAD")
else
	version=0.0.0
	count=$(git rev-list --count HEAD)
fi
dirty=$(git status --porcelain --untracked-files=no)
[ "$count" -eq 0 ] && [ -z "$dirty" ] || version=$version+$count.g$commit${dirty:+.dirty}
echo "$version"
