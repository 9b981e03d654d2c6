"""Starts the real GIMP with the built suite, in a profile of its own."""

import os
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import Any, Self

from automation import homes
from automation.homes import CHECKOUT as CHECKOUT, MODULE as MODULE, program as program

# Where the packages `automation`, `support` and `pictures` are.
IMPORT_PATH = [str(CHECKOUT), str(CHECKOUT / "tests"), str(CHECKOUT / "tools")]

Finished = subprocess.CompletedProcess[str]


class Session:
    """A temporary home in which the suite is installed for one user.

    A lean session starts GIMP and its plug-ins in half the time, since it lacks the plug-ins, GEGL
    modules and fonts that have nothing to do with ours. homes.py lists what it has."""

    def __init__(self, lean: bool = False) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="truegauss-")
        self._is_lean = lean
        self.home = Path(self._folder.name)
        self.profile = self.home / "profile"
        self.module = self.home / homes.USERS_MODULES / MODULE.name
        self.environment = homes.environment_of(self.home, lean)
        if preload := os.environ.get("TRUEGAUSS_PRELOAD"):
            self.environment["LD_PRELOAD"] = preload
        homes.make_home(self.home, lean)

    def need_plug_in(self, name: str) -> None:
        """Gives a lean session one more of GIMP's plug-ins."""
        link = self.profile / "plug-ins" / name
        if self._is_lean and not link.exists():
            link.symlink_to(homes.gimps_plug_ins() / name)

    def need_modules(self, *names: str) -> None:
        """Gives a lean session more of GEGL's modules."""
        for name in names if self._is_lean else []:
            (self.module.parent / name).symlink_to(homes.gegls_modules() / name)

    def use_folder(self) -> Path:
        """Replaces the installation by the folder that people copy, and returns that."""
        folder = self.profile / "plug-ins/truegauss"
        shutil.rmtree(folder)
        self.module.unlink()
        # It is for GEGL to say where the user's modules are.
        self.environment.pop("GEGL_PATH", None)
        with tarfile.open(os.environ["TRUEGAUSS_FOLDER"]) as archive:
            archive.extractall(folder.parent, filter="data")
        return folder

    def close(self) -> None:
        self._folder.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def decimal_comma(self) -> dict[str, str]:
        """The variables that make a process write 1,5 for one and a half."""
        return {"LOCPATH": str(homes.locales()), "LC_NUMERIC": homes.GERMAN}

    def run(
        self,
        *command: object,
        environment: dict[str, str] | None = None,
        timeout: float = 600,
        **options: Any,
    ) -> Finished:
        """Returns the finished process, with both its outputs as text."""
        return subprocess.run(
            [str(word) for word in command],
            env=self.environment | (environment or {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=timeout,
            **options,
        )

    def batch(self, interpreter: str, code: str, **options: Any) -> Finished:
        console = program("gimp-console")
        flags = ["-i", "--no-data", "--batch-interpreter", interpreter]
        return self.run(console, *flags, "-b", code, "--quit", **options)

    def script_fu(self, code: str, **options: Any) -> Finished:
        self.need_plug_in("script-fu")
        return self.batch("plug-in-script-fu-eval", code, **options)

    def python_fu(self, code: str, **options: Any) -> Finished:
        """The code can import from IMPORT_PATH."""
        prologue = f"import sys; sys.path[:0] = {IMPORT_PATH!r}\n"
        return self.batch("python-fu-eval", prologue + code, **options)
