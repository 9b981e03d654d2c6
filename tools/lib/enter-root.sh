#!/bin/bash
# enter-root.sh ROOT CHECKOUT UID:GID COMMAND...
#
# Runs COMMAND in ROOT, with the user's files at their usual paths. It must be started in a mount
# namespace of its own, so that every mount ends with it.
set -euo pipefail

root=$1 checkout=$2 user=$3
shift 3

share() {
  [ -d "$1" ] || return 0
  mkdir -p "$root$1"
  mount --rbind "$1" "$root$1"
}

for folder in /*; do
  case $folder in
    /bin | /boot | /etc | /lib* | /lost+found | /run | /sbin | /usr | /var) ;;
    *) share "$folder" ;;
  esac
done
share /run/media
share /run/user
share /var/tmp
for folder in "$checkout" "$PWD"; do
  case $folder in
    /usr/src/* | /usr/local/src/* | /var/*/*) share "$folder" ;;
  esac
done
[ -e /etc/resolv.conf ] && mount --bind /etc/resolv.conf "$root/etc/resolv.conf"

exec chroot --userspec="$user" "$root" env --chdir="$PWD" "$@"
