#!/bin/bash
# test_installed.sh BUILD LIBDIR: installs into a temporary folder, and uses libtruegauss there.
# shellcheck disable=SC2317 # the cases are called by name
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tools/lib/exports.sh
. "$checkout/tools/lib/exports.sh"

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
meson install -C "$1" --no-rebuild --quiet --tags runtime,devel --destdir "$stage" >&2
library=$stage$2/libtruegauss.so
export PKG_CONFIG_LIBDIR=$stage$2/pkgconfig PKG_CONFIG_SYSROOT_DIR=$stage LD_LIBRARY_PATH=$stage$2
cd "$stage"
read -ra compile <<<"$CC -std=c11 -pedantic -Wall -Wextra -Werror $(pkg-config --cflags truegauss)"
read -ra libs <<<"$(pkg-config --libs truegauss)"

# The peak of a Gaussian is 1 / (2πσ²).
the_example_blurs() {
  "${compile[@]}" "$checkout/examples/impulse.c" "${libs[@]}" -lm -o impulse
  diff <(./impulse 3) <(echo "sum 1.000, peak 0.0177, sigma 3.00")
}

the_example_reports_a_bad_sigma() {
  { ./impulse -1 2>&1 || echo "status $?"; } | tr '\n' ' ' | grep 'from 0 to 1500, not -1 status 1'
}

the_manual_quotes_the_example() {
  diff <(sed -n '/^static bool blur/,/^}/p' "$checkout/docs/library.md") \
    <(sed -n '/^static bool blur/,/^}/p' "$checkout/examples/impulse.c")
}

it_has_a_soname_and_needs_no_glib() {
  readelf --dynamic "$library" >dynamic
  grep 'SONAME.*\[libtruegauss\.so\.0\]' dynamic
  diff /dev/null <(grep NEEDED dynamic | grep -E 'glib|gegl|gimp')
}

it_exports_what_the_headers_declare_and_no_more() {
  diff <(public_names "$checkout"/core/include/*.h) \
    <(nm --dynamic --defined-only --format=just-symbols "$library" | sort)
}

each_header_compiles_alone() {
  for header in "$checkout"/core/include/*.h; do
    "${compile[@]}" -fsyntax-only -x c - <<<"#include <${header##*/}>"
  done
}

set +e
count=0
for name in the_example_blurs the_example_reports_a_bad_sigma the_manual_quotes_the_example \
  it_has_a_soname_and_needs_no_glib it_exports_what_the_headers_declare_and_no_more \
  each_header_compiles_alone; do
  notes=$(set -e; "$name" 2>&1)
  # shellcheck disable=SC2181 # in a condition, set -e would not hold
  [ $? = 0 ] || printf '# %s\nnot ' "${notes//$'\n'/$'\n# '}"
  echo "ok $((++count)) - $name"
done
echo "1..$count"
