#!/bin/bash
# make-folder.sh PLUG_IN ARCHIVE: packs the folder that people copy into GIMP's plug-ins folder.
set -euo pipefail
source=$(dirname "$0")/..
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
folder=$stage/truegauss

install -D --strip "$1" "$folder/truegauss"
install -m 644 "$source/COPYING" "$source/packaging/README.txt" "$folder"
sed '/^#/d' "$source/po/LINGUAS" | while read -r language; do
  mkdir -p "$folder/locale/$language/LC_MESSAGES"
  msgfmt "$source/po/$language.po" -o "$folder/locale/$language/LC_MESSAGES/truegauss.mo"
done
tar -czf "$2" -C "$stage" --sort=name --owner=0 --group=0 --mode=go=rX truegauss
