#!/bin/bash
# installations.sh deb FILE... | tarball FILE | clone FOLDER
#
# Installs as the manual says, blurs with the source and the build gone, and uninstalls. It changes
# the system: tools/release-check runs it as root in a throwaway one.
set -euo pipefail
[ "${TRUEGAUSS_THROWAWAY:-}" ] || { echo "run this through tools/release-check" >&2; exit 1; }
tests=$(cd "$(dirname "$0")/.." && pwd)

# Not /home or /tmp, which are the real ones.
export HOME=/var/lib/truegauss-user
install -d -o nobody "$HOME" "$HOME/work"
cd "$HOME/work"
as_user() { setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"; }

# blurs BATCH: an editable effect takes the GEGL module as well as the plug-in.
blurs() {
  cp "$tests/../samples/lanterns.png" in.png
  as_user "$1" blur --sigma 3 in.png -o out.png
  as_user "$1" blur --editable in.png -o out.xcf
  grep -q truegauss:blur out.xcf
  PYTHONPATH=$tests python3 -B - <<'END'
import numpy as np
from PIL import Image
from support import exact

before, after = (np.asarray(Image.open(name), float) for name in ("in.png", "out.png"))
error = np.abs(after - 255 * exact.blur(before / 255, 3, srgb=True)).max()
assert error <= 1, error
print(f"the blur is within {error:.2f} levels")
END
}

# from_source INSTALLER BATCH FOLDER [MESON OPTION]...: builds source/; FOLDER is what may change.
from_source() {
  chown -R nobody source
  # Where files go does not depend on the optimizer, which takes most of the time.
  as_user meson setup source/build source -Doptimization=0 "${@:4}"
  as_user ninja --quiet -C source/build
  find "$3" -path "$PWD" -prune -o -print | sort >before
  "$1" meson install --quiet -C source/build
  as_user mv source hidden
  blurs "$2"
  as_user mv hidden source
  "$1" ninja -C source/build uninstall >/dev/null
  find "$3" -path "$PWD" -prune -o -print | sort >after
  # GIMP has made files of its own meanwhile.
  diff /dev/null <(comm -23 before after; comm -13 before after | grep -i truegauss)
}

case $1 in
  deb)
    dpkg --install "${@:2}"
    blurs truegauss-batch
    read -ra flags < <(pkg-config --cflags --libs truegauss)
    cc /usr/share/doc/libtruegauss-dev/examples/impulse.c "${flags[@]}" -lm -o impulse
    ./impulse 3 | grep 'sigma 3.00'
    dpkg --purge gimp-truegauss libtruegauss0 libtruegauss-dev
    diff /dev/null <(find /usr -ipath '*truegauss*')
    ;;
  tarball)
    tar -xf "$2" --one-top-level=source --strip-components=1
    from_source env truegauss-batch /usr --prefix=/usr
    ;;
  clone)
    cp -r "$2" source
    as_user gimp-console --no-interface --quit
    from_source as_user "$HOME/.local/bin/truegauss-batch" "$HOME" \
      --prefix="$HOME/.local" -Dper_user=true
    ;;
esac
