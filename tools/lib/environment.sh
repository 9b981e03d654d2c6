# shellcheck shell=bash
# Finds or makes a system with GIMP 3, and runs commands in it.
#
#   provide JOB...    install the packages of these jobs (see packages.txt)
#   inside COMMAND... run COMMAND where they are, as the calling user
#   configure, build  set up and compile a build folder there
#   use_testing       call it first to work in Debian testing, which has a newer GIMP

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
debian_release=trixie
debian_root=${TRUEGAUSS_ROOT:-/var/cache/truegauss/trixie}
use_root=false

use_testing() {
  debian_release=testing
  debian_root=${TRUEGAUSS_TESTING_ROOT:-/var/cache/truegauss/testing}
}

say() { printf 'truegauss: %s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 1
}

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "this step needs root, and sudo is not installed: $*"
  fi
}

# locked FOLDER COMMAND...: runs COMMAND while no other of these scripts has locked FOLDER.
locked() {
  local lock
  exec {lock}<"$1"
  if ! flock --nonblock "$lock"; then
    say "waiting for another command to finish with $1"
    flock "$lock"
  fi
  "${@:2}"
  flock --unlock "$lock"
  exec {lock}<&-
}

packages_for() {
  local job
  for job; do
    sed -n "s/^$job: //p" "$checkout/tools/lib/packages.txt"
  done | tr ' ' '\n'
}

# Prints "STATE PACKAGE" for all that the dpkg database under $1 knows.
package_states() {
  dpkg-query --admindir="$1/var/lib/dpkg" -W -f '${db:Status-Status} ${Package}\n'
}

# install_packages PREFIX RUNNER PACKAGE...: RUNNER runs a command as root in the system at PREFIX.
install_packages() {
  local prefix=$1 runner=$2 states package missing=()
  states=$(package_states "$prefix")
  for package in "${@:3}"; do
    grep -qxF "installed $package" <<<"$states" || missing+=("$package")
  done
  if [ ${#missing[@]} != 0 ]; then
    say "installing in ${prefix:-this system}: ${missing[*]}"
  elif [ -n "$prefix" ] && grep -qE '^(half-|unpacked|triggers-)' <<<"$states"; then
    say "finishing an interrupted installation in $prefix"
  else
    return 0
  fi
  local unattended=("$runner" env DEBIAN_FRONTEND=noninteractive)
  local install=(apt-get install -qq -y --no-remove --no-install-recommends
    -o DPkg::Lock::Timeout=600 -o Dpkg::Use-Pty=0)
  {
    # Finishes whatever an interrupted installation left; apt repairs the rest.
    "${unattended[@]}" dpkg --configure -a || true
    # One dead source among the user's need not stop us.
    "${unattended[@]}" apt-get update -qq || true
    "${unattended[@]}" "${install[@]}" --fix-broken
    "${unattended[@]}" "${install[@]}" "${missing[@]}"
  } </dev/null >&2
}

# shellcheck disable=SC2016 # $(…) is apt's own notation
distribution_has_gimp3() {
  # Without package lists apt knows of nothing that is not installed.
  if [ -z "$(apt-get indextargets --format '$(FILENAME)')" ]; then
    say "fetching apt's package lists"
    as_root apt-get update -qq >&2
  fi
  LC_ALL=C apt-cache policy libgimp-3.0-dev | grep 'Candidate: [0-9]' >/dev/null
}

# Empty where apt has no Debian mirror; debootstrap then takes its default.
# shellcheck disable=SC2016 # as above
debian_mirror() {
  apt-get indextargets --format '$(LABEL) $(REPO_URI)' | sed -n 's/^Debian //p' | sed -n 1p
}

enter_root() {
  local user=$1
  shift
  as_root unshare --mount --propagation private \
    bash "$checkout/tools/lib/enter-root.sh" "$debian_root" "$checkout" "$user" "$@"
}

as_root_of_root() { enter_root 0:0 env LC_ALL=C.UTF-8 "$@"; }

make_root() {
  [ -e "$debian_root/.truegauss-ready" ] && return
  [ "$debian_release" = testing ] || say "this distribution has no GIMP 3"
  say "making a root of Debian $debian_release in $debian_root (up to 3 GB)"
  install_packages "" as_root debootstrap debian-archive-keyring

  # debootstrap cannot continue in a half-made root, but its downloads are kept. The marker
  # keeps a mistyped folder from being emptied.
  if [ -e "$debian_root/.truegauss-unfinished" ]; then
    as_root rm -rf --one-file-system "$debian_root"
  elif [ -n "$(ls -A "$debian_root" 2>/dev/null)" ]; then
    fail "$debian_root holds other files; choose a new folder, as docs/building.md explains"
  fi
  as_root mkdir -p "$debian_root" "$debian_root.downloads"
  as_root touch "$debian_root/.truegauss-unfinished"
  local mirror
  mirror=$(debian_mirror)
  as_root unshare --mount --propagation private \
    debootstrap --variant=minbase --cache-dir="$debian_root.downloads" \
    --keyring=/usr/share/keyrings/debian-archive-keyring.gpg \
    "$debian_release" "$debian_root" ${mirror:+"$mirror"} </dev/null >&2

  apt-config dump | sed -n '/^Acquire::https\?::Proxy/p' |
    as_root tee "$debian_root/etc/apt/apt.conf.d/50proxy" >/dev/null
  # No package may start a daemon in the root.
  printf '#!/bin/sh\nexit 101\n' | as_root tee "$debian_root/usr/sbin/policy-rc.d" >/dev/null
  as_root chmod +x "$debian_root/usr/sbin/policy-rc.d"
  as_root mv "$debian_root/.truegauss-unfinished" "$debian_root/.truegauss-ready"
  as_root rm -rf "$debian_root.downloads"
}

# GLib and D-Bus look the user up by number.
add_user_to_root() {
  cut -d: -f3 "$debian_root/etc/passwd" | grep -qx "$(id -u)" ||
    getent passwd "$(id -u)" | as_root tee -a "$debian_root/etc/passwd" >/dev/null
}

provide_with_apt() {
  if [ "$debian_release" != testing ] && [ ! -e "$debian_root/.truegauss-ready" ] &&
    distribution_has_gimp3; then
    install_packages "" as_root "$@"
  else
    use_root=true
    make_root
    install_packages "$debian_root" as_root_of_root "$@"
    add_user_to_root
  fi
}

provide() {
  local packages
  mapfile -t packages < <(packages_for "$@")
  if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    # Every user and every checkout can lock this folder, and dpkg itself does not.
    locked /var/lib/dpkg provide_with_apt "${packages[@]}"
  elif [ "$debian_release" = testing ]; then
    fail "a root of Debian testing can be made only on Debian, Ubuntu and their relatives."
  elif ! { command -v meson && command -v gimp-console &&
    pkg-config --exists gimpui-3.0 fftw3 fftw3f; } &>/dev/null; then
    say "only Debian, Ubuntu and their relatives are set up automatically."
    fail "Install your distribution's equivalents of these, then run this again: ${packages[*]}"
  fi
}

inside() {
  if ! $use_root; then
    "$@"
    return
  fi
  # sudo drops the environment, and the host's paths mean nothing in the root.
  local name kept=()
  for name in HOME USER TERM TMPDIR CI DISPLAY XAUTHORITY WAYLAND_DISPLAY LANGUAGE \
    "${!XDG_@}" "${!TRUEGAUSS_@}" "${!GIMP3_@}" "${!GEGL_@}"; do
    [ -n "${!name:-}" ] && kept+=("$name=${!name}")
  done
  enter_root "$(id -u):$(id -g)" env -i PATH=/usr/local/bin:/usr/bin:/usr/sbin LANG=C.UTF-8 \
    "${kept[@]}" XDG_DATA_DIRS=/usr/share "$@"
}

update_build_files() {
  local folder=$1 log
  shift
  if [ -e "$folder/options" ] && [ "$(cat "$folder/options")" = "$*" ]; then
    log=$(inside ninja -C "$folder" build.ninja 2>&1) || fail "$log"
    return
  fi
  say "configuring $folder"
  # meson would keep an option that is not given again.
  [ ! -e "$folder/options" ] || rm -f "$folder"/meson-private/{cmd_line.txt,coredata.dat}
  log=$(inside meson setup --reconfigure "$@" "$folder" "$checkout" 2>&1) || fail "$log"
  echo "$*" >"$folder/options"
}

# configure FOLDER [MESON OPTION]...: brings FOLDER's build files up to date, with these options.
configure() {
  mkdir -p "$1"
  locked "$1" update_build_files "$@"
}

# build FOLDER [TARGET]...: compiles what has changed.
build() {
  [ -e "$1/core/libtruegauss.a" ] || say "compiling in $1"
  locked "$1" inside ninja --quiet -C "$@" >&2
}

# with_suite COMMAND...: runs COMMAND so that a GIMP that it starts has the suite from build/.
with_suite() {
  inside bash "$checkout/tools/lib/with-suite.sh" "$checkout/build" "$@"
}
