#!/bin/bash
# cross.sh aarch64|windows FOLDER: builds libtruegauss for that system in FOLDER, and checks it.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tools/lib/exports.sh
. "$checkout/tools/lib/exports.sh"
folder=$2
mkdir -p "$folder/fftw"
cd "$folder/fftw"

# configure TRIPLET SYSTEM CPU [LINE OF BINARIES]: FFTW is in the present folder's lib/.
configure() {
  for name in fftw3 fftw3f; do
    printf 'Name: %s\nDescription:\nVersion: 3\nLibs: -l%s\n' "$name" "$name" >"lib/$name.pc"
  done
  # The header is the same for every system.
  cp "$(pkg-config --variable=includedir fftw3)/fftw3.h" .
  cat >cross.ini <<END
[host_machine]
system = '$2'
cpu_family = '$3'
cpu = '$3'
endian = 'little'
[properties]
pkg_config_libdir = '$PWD/lib'
[built-in options]
c_args = ['-I$PWD']
c_link_args = ['-L$PWD/lib', '-Wl,-rpath-link,$PWD/lib']
[binaries]
c = '$1-gcc'
ar = '$1-ar'
strip = '$1-strip'
pkg-config = 'pkg-config'
${4:-}
END
  meson setup --reconfigure --cross-file cross.ini -Dplugins=false -Dwerror=true \
    ../build "$checkout"
}

# FFTW for arm64 is only unpacked, from package lists of our own, so dpkg needs no new architecture.
aarch64() {
  if [ ! -e lib ]; then
    mkdir -p lists/partial
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
      -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" -o Acquire::Languages=none)
    "${apt[@]}" update
    "${apt[@]}" download libfftw3-{dev,double3,single3}:arm64 libgomp1:arm64
    for package in *.deb; do dpkg-deb --extract "$package" .; done
    ln -s usr/lib/aarch64-linux-gnu lib
  fi
  local qemu="'qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$PWD/lib'"
  configure aarch64-linux-gnu linux aarch64 "exe_wrapper = [$qemu]"
  ninja --quiet -C ../build all meson-test-prereq
  meson test -C ../build --no-rebuild --suite core --timeout-multiplier 10
}

# Debian has no FFTW for Windows. Import libraries made from the names in this system's FFTW let
# the linker find anything else that is missing, but nothing can be run.
windows() {
  local triplet=x86_64-w64-mingw32 name
  mkdir -p lib
  for name in fftw3{,f}{,_threads}; do
    echo EXPORTS >"$name.def"
    nm --dynamic --defined-only --format=just-symbols \
      "$(pkg-config --variable=libdir fftw3)/lib$name.so" >>"$name.def"
    $triplet-dlltool --input-def "$name.def" --dllname "lib$name-3.dll" \
      --output-lib "lib/lib$name.dll.a"
  done
  configure $triplet windows x86_64
  ninja --quiet -C ../build -k 0
  diff <(public_names "$checkout"/core/include/*.h) \
    <($triplet-objdump -p ../build/core/libtruegauss-0.dll |
      sed -n '/Ordinal\/Name Pointer/,/^$/s/^\s*\[ *[0-9].* //p' | sort)
}

case $1 in
  aarch64) aarch64 ;;
  windows) windows ;;
esac
