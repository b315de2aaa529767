#!/bin/sh
# Usage: source.sh VERSION
# Runs make install in a fresh clone of what is committed, and removes the clone before running it.
set -eu
. packaging/check/common.sh

git clone -q "file://$root" clone
# Where set-up has had to fetch Go, it need not do so again.
[ ! -d "$root/.tools" ] || ln -s "$root/.tools" clone/.tools
quietly make -C clone install PREFIX="$scratch/我的 程序"
rm -rf clone
check_tree source "$scratch/我的 程序"
check_documents "我的 程序/share/doc/pdtdesk"

quietly make -C "$root" uninstall PREFIX="$scratch/我的 程序"
[ -z "$(find "我的 程序" -type f)" ] || fail "make uninstall leaves files behind"
passed "source: make uninstall removes every file"
