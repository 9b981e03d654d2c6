"""The home folders from which sessions start.

It takes seconds to compile a locale, to time babl's conversions and to query GIMP's plug-ins, so a
build folder keeps the results."""

import fcntl
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
BABL_SCRIPT = CHECKOUT / "automation/babl_cache.py"
PLUG_IN = Path(os.environ["TRUEGAUSS_PLUG_IN"])
MODULE = Path(os.environ["TRUEGAUSS_MODULE"])
KEPT = PLUG_IN.parent / "homes"
USERS_MODULES = ".local/share/gegl-0.4/plug-ins"
BABL_CACHE = ".cache/babl/babl-fishes"
GERMAN = "de_DE.UTF-8"

GIMPRC = """(show-welcome-dialog no)
(check-updates no)
(config-version "{version}")
"""

# A lean GIMP has only these plug-ins: Python, and the file formats but for those that run at every
# start.
LEAN_PLUG_INS = re.compile(r"python-eval|file-(?!darktable|rawtherapee|heif).*")
# It has the operations that GIMP insists on. GEGL's other modules load some eighty libraries into
# every process.
LEAN_MODULES = re.compile(r"gegl-.*|transformops.*|npd.*|seamless-clone.*|(png|pixbuf)-.*|text.*")
LEAN_FONTS = """<fontconfig><selectfont>
<rejectfont><glob>/*.*</glob></rejectfont>
<acceptfont><glob>/*/DejaVuSans*</glob></acceptfont>
</selectfont></fontconfig>
"""


def program(name: str) -> str:
    path = shutil.which(name)
    if not path:
        raise RuntimeError(f"{name} is not installed; tools/test installs what the tests need")
    return path


def _ask_pkg_config(package: str, variable: str) -> Path:
    command = [program("pkg-config"), f"--variable={variable}", package]
    return Path(subprocess.check_output(command, text=True).strip())


def gimps_plug_ins() -> Path:
    return _ask_pkg_config("gimp-3.0", "gimplibdir") / "plug-ins"


def gegls_modules() -> Path:
    return _ask_pkg_config("gegl-0.4", "pluginsdir")


def environment_of(home: Path, lean: bool) -> dict[str, str]:
    own = ("XDG_", "GIMP3_", "GEGL_PATH")
    environment = {k: v for k, v in os.environ.items() if not k.startswith(own)} | {
        "HOME": str(home),
        "GIMP3_DIRECTORY": str(home / "profile"),
        "LANG": "C.UTF-8",
        "LC_ALL": "",
        "LANGUAGE": "",
        # Otherwise every process spends a second timing lookup tables.
        "BABL_LUT": "0",
    }
    if lean:
        environment["GEGL_PATH"] = f"{KEPT / 'modules'}{os.pathsep}{home / USERS_MODULES}"
    return environment


def _kept(name: str, make: Callable[[Path], None]) -> Path:
    """A folder that the first process to ask for it has `make` fill, anew after a change here."""
    KEPT.mkdir(exist_ok=True)
    folder, done = KEPT / name, KEPT / f"{name}.done"
    with open(KEPT / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        changed = max(path.stat().st_mtime for path in (Path(__file__), BABL_SCRIPT))
        if not done.exists() or done.stat().st_mtime < changed:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            done.touch()
    return folder


def _links(name: str, source: Callable[[], Path], wanted: re.Pattern[str]) -> Path:
    def link(folder: Path) -> None:
        for path in source().iterdir():
            if wanted.fullmatch(path.name):
                (folder / path.name).symlink_to(path)

    return _kept(name, link)


def locales() -> Path:
    """A folder for LOCPATH that has GERMAN."""

    def compile_german(folder: Path) -> None:
        command = [program("localedef"), "-i", "de_DE", "-f", "UTF-8", str(folder / GERMAN)]
        subprocess.run(command, check=True, capture_output=True)

    return _kept("locales", compile_german)


def babl_cache(path_length: str = "") -> Path:
    """babl's file of conversions. It serves only processes with the same BABL_PATH_LENGTH."""

    def time_conversions(folder: Path) -> None:
        command = [sys.executable, "-B", str(BABL_SCRIPT)]
        own = {"XDG_CACHE_HOME": str(folder), "BABL_PATH_LENGTH": path_length, "BABL_LUT": "0"}
        environment = {name: value for name, value in own.items() if value}
        subprocess.run(command, env=environment, check=True, capture_output=True)

    return _kept(f"babl{path_length}", time_conversions) / "babl/babl-fishes"


def _warm_up(home: Path, lean: bool) -> None:
    console = program("gimp-console")
    version = subprocess.check_output([console, "--version"], text=True).split()[-1]
    gimprc = GIMPRC.format(version=version)
    if lean:
        _links("modules", gegls_modules, LEAN_MODULES)
        plug_ins = _links("plug-ins", gimps_plug_ins, LEAN_PLUG_INS)
        gimprc += f'(plug-in-path "${{gimp_dir}}/plug-ins{os.pathsep}{plug_ins}")\n'
        # The number of threads goes into the choice of the process in which a filter runs.
        gimprc += "(num-processors 2)\n"
        (home / ".config/fontconfig").mkdir(parents=True)
        (home / ".config/fontconfig/fonts.conf").write_text(LEAN_FONTS)
    (home / "profile").mkdir()
    (home / "profile/gimprc").write_text(gimprc)
    (home / BABL_CACHE).parent.mkdir(parents=True)
    shutil.copy(babl_cache(), home / BABL_CACHE)
    environment = environment_of(home, lean)
    subprocess.run([console, "-i", "--quit"], env=environment, check=True, capture_output=True)


def make_home(home: Path, lean: bool) -> None:
    """Fills `home` as if GIMP had run there before, and installs the suite for its user."""
    warm = _kept("lean" if lean else "whole", lambda folder: _warm_up(folder, lean))
    shutil.copytree(warm, home, dirs_exist_ok=True)
    for built, folder in [(PLUG_IN, "profile/plug-ins/truegauss"), (MODULE, USERS_MODULES)]:
        (home / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(built, home / folder)
