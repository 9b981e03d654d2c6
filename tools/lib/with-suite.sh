#!/bin/bash
# with-suite.sh BUILD COMMAND...
#
# Runs COMMAND with a GIMP profile in BUILD that links to the built suite. The user's own profile,
# and any installed copy of the suite, play no part.
set -euo pipefail

build=$1
shift
export GIMP3_DIRECTORY=$build/run/profile GEGL_PATH=$build/run/gegl
plug_in=$GIMP3_DIRECTORY/plug-ins/truegauss

mkdir -p "$plug_in" "$GEGL_PATH"
ln -sfn "$build/plugins/procedures/truegauss" "$plug_in/truegauss"
ln -sfn "$build/po" "$plug_in/locale"

# gettext translates nothing in C.UTF-8, the root's only locale, so that gets a second name.
if [ "${LANG:-}" = C.UTF-8 ] && [ -d /usr/lib/locale/C.utf8 ]; then
  export LOCPATH=$build/run LANG=en_US.UTF-8
  ln -sfn /usr/lib/locale/C.utf8 "$LOCPATH/$LANG"
fi

# GEGL_PATH takes the place of GEGL's own folder.
modules=("$build/plugins/operations/truegauss.so")
for module in "$(pkg-config --variable=pluginsdir gegl-0.4)"/*; do
  [ "${module##*/}" = truegauss.so ] || modules+=("$module")
done
ln -sf "${modules[@]}" "$GEGL_PATH"

exec "$@"
