#!/bin/bash
# throwaway.sh SYSTEM CHECKOUT FOLDER COMMAND...
#
# Runs COMMAND as root in a view of SYSTEM whose changes are kept in memory, over the empty FOLDER.
# It must be started in a mount namespace of its own, so that they end with it.
set -euo pipefail

system=$1 checkout=$2 folder=$3
mount -t tmpfs tmpfs "$folder"
mkdir "$folder"/{changes,work,view}
mount -t overlay overlay -o "lowerdir=$system,upperdir=$folder/changes,workdir=$folder/work" \
  "$folder/view"
exec bash "$checkout/tools/lib/enter-root.sh" "$folder/view" "$checkout" 0:0 \
  env -i PATH=/usr/bin:/usr/sbin LANG=C.UTF-8 "${@:4}"
